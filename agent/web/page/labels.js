// The words for a thing: its label in the scene, and its description.

import { byId } from "./elements.js";

export const LINE = 14;
const WIDEST = 80;
const MOST_LINES = 3;
const LONGEST = 24;

const ruler = document.createElement("canvas").getContext("2d");
const widths = new Map();

export function widthOf(text) {
  if (widths.size === 0) ruler.font = getComputedStyle(byId("labels")).font;
  return widths.get(text) ?? widths.set(text, ruler.measureText(text).width).get(text);
}

/** Its lines and their size. What follows the first `named` lines is the thing's state. */
export function labelFor(thing, { inOneLine }) {
  const name = inOneLine ? [cut(thing.label)] : wrapped(thing.label);
  const state = particulars(thing, ({ value, unit }) => amount(value, unit)).join(", ");
  const lines = [...name, ...(!state ? [] : inOneLine ? [cut(state)] : wrapped(state))];
  return { lines, named: name.length, w: Math.max(...lines.map(widthOf)), h: lines.length * LINE };
}

function wrapped(text) {
  const lines = [];
  for (const word of text.split(" ")) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length === MOST_LINES || (lines.length && widthOf(joined) <= WIDEST)) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines.map(cut);
}

const cut = (text) => ([...text].length > LONGEST ? `${[...text].slice(0, LONGEST - 1).join("")}…` : text);

const amount = (value, unit) => `${Number(value.toPrecision(6))} ${unit}`.trim();

const particulars = ({ states, attributes, names, contents, amounts }, worded) =>
  [...states.filter((state) => names.length || !attributes.includes(state)), ...contents, ...amounts.map(worded)];

export const named = ({ id, label }) => (id === "me" || /^\p{Lu}/u.test(label) ? label : `the ${label}`);

/** What a thing is, where it is, and its state. `things` are all of them, by id. */
export function described(thing, things, holding) {
  const under = things.get(thing.of);
  const relation = thing.cell ? `in ${thing.cell} of` : thing.relation === "at" ? "in" : thing.relation;
  const where = thing.id === holding ? "in the gripper" : under && `${relation} ${named(under)}`;
  const sort = thing.names.length > 0 && !thing.place && [...thing.attributes, thing.kind].join(" ");
  const door = thing.open !== null && (thing.open ? "open" : "closed");
  const power = thing.powered !== null && (thing.powered ? "switched on" : "switched off");
  const rest = particulars(thing, ({ name, value, unit }) => `${name} ${amount(value, unit)}`);
  const turned = thing.heading && `turned ${Math.round(thing.heading)}°`;
  return [thing.label, sort, where, door, power, ...rest, turned].filter(Boolean).join(", ");
}

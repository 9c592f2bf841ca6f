// The thing that was clicked: what is said of it below the scene, and the tools that move and switch it.

import "./arm-view.js";
import { direct, inTurn, send } from "./conversation.js";
import { byId, capital, html } from "./elements.js";
import { named } from "./labels.js";
import { inWords, shown, update } from "./scene.js";

const FURTHER = "Drag a thing to move it, or click it for more.";
const FURTHER_BY_TOUCH = "Tap a thing for more, and then drag it.";
const FURTHER_IN_3D = 'Drag to turn the view. To move a thing, choose "From above".';

let listed = "";

export function choose(id) {
  update({ chosen: id });
  refresh();
}

/** Points at a thing, and is true, if the open question can be answered so. */
export function answerWith(id) {
  const { question } = shown;
  const isAnswer = Boolean(id && question?.takes_pointing) && (!question.things.length || question.things.includes(id));
  if (isAnswer) send("point", { id });
  return isAnswer;
}

/** Brings the hint and the tools up to date. */
export function refresh() {
  const { question } = shown;
  const [isWatching, canMove] = [question?.kind === "show", byId("scene").classList.contains("simulated")];
  byId("world").classList.toggle("watching", isWatching);
  const { isCovering } = byId("arm-view");
  const first = isCovering ? 'choose "From above", and ' : "";
  byId("scene-hint").textContent = question?.takes_pointing ? capital(`${first}click the one you mean`)
    : isWatching && canMove ? `The robot is watching: ${first}drag things to show it` : "";
  const thing = shown.things.get(shown.chosen);
  const help = isCovering ? FURTHER_IN_3D : !canMove ? "Click a thing to read about it."
    : matchMedia("(pointer: coarse)").matches ? FURTHER_BY_TOUCH : FURTHER;
  byId("chosen-name").textContent = byId("chosen-name").title = thing ? capital(inWords(thing)) : help;
  byId("chosen-tools").hidden = !(thing && canMove);
  if (!thing) return;
  offerToggle("toggle-open", thing.open, "Close", "Open");
  offerToggle("toggle-powered", thing.powered, "Switch off", "Switch on");
  byId("destination").hidden = byId("move").hidden = thing.place;
  const ways = destinations(thing, "to");
  if (listed === (listed = JSON.stringify(ways))) return;
  byId("destination").replaceChildren(...ways.map(([value, words]) => html("option", { value }, words)));
}

/** Each as a key and an id, and in words: first the places and the furniture. Twins are told apart by their ids. */
export function destinations(thing, toAPlace) {
  const others = shown.view.things.filter((other) => other !== thing).sort((a, b) => a.movable - b.movable);
  const alike = Map.groupBy(others, ({ label }) => label);
  return others.map((other) => {
    const relation = other.place ? "at" : other.container ? "in" : "on";
    const which = alike.get(other.label).length > 1 ? ` (${other.id})` : "";
    const lead = other.id === "me" ? (toAPlace === "to" ? "to" : "with") : other.place ? toAPlace : relation;
    return [`${relation} ${other.id}`, `${lead} ${named(other)}${which}`];
  });
}

function offerToggle(id, state, whenTrue, whenFalse) {
  byId(id).hidden = state === null;
  byId(id).textContent = state ? whenTrue : whenFalse;
}

byId("arm-view").addEventListener("toggle", refresh);
byId("move").addEventListener("click", () => {
  const way = byId("destination").value;
  const target = shown.things.get(way.slice(3));
  // A drop goes on top of a pile, and is refused where there is no room.
  if (target.movable) inTurn("drop", { id: shown.chosen, onto: target.id, x: target.position[0], y: target.position[1] });
  else direct(`/move ${shown.chosen} ${way}`);
});
for (const key of ["open", "powered"]) {
  byId(`toggle-${key}`).addEventListener("click", () =>
    direct(`/set ${shown.chosen} ${key} ${!shown.things.get(shown.chosen)[key]}`));
}

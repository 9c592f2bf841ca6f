// Draws the scene from above. Each thing keeps its element, so that it glides to a new spot and keeps the focus.

import * as camera from "./camera.js";
import { byId, classes, reconcile, setAttributes, svg } from "./elements.js";
import { described, LINE } from "./labels.js";
import { forgetSizes, planOf, toPlan } from "./plan.js";

const COLOURS = new Map(Object.entries({
  red: "#e5484d", green: "#30a46c", blue: "#3b82f6", yellow: "#f5c518", orange: "#f7862b", purple: "#8e4ec6",
  pink: "#ec7fb4", brown: "#9a6a44", black: "#2b2f36", white: "#ffffff", grey: "#9aa1ab", gray: "#9aa1ab",
}));
const ROUND = /(^| )(ball|bottle|bowl|can|cup|glass|jar|kettle|lamp|mug|pan|plate|pot|saucer|bell|button)$/;
const GLIDE_SECONDS = 0.35;
const SHORT_OF_ARRIVING = 0.8; // Only the server can say that the robot has got there.

/** What is drawn. `things` are by id, `opened` has the foot of each open pile, and `dragged` is an id with its spot. */
export const shown = {
  view: null, things: new Map(), question: null, action: null, chosen: null, opened: new Set(), dragged: null, plan: null,
};

const elements = new Map();
const arm = svg("path", { class: "arm" });
const nose = svg("path", { class: "heading", d: "M-8 -17L0 -25L8 -17Z" });
const base = svg("g", { class: "base" }, nose, svg("rect", { x: -20, y: -15, width: 40, height: 30, rx: 11 }),
  svg("circle", { cx: -7, cy: 0, r: 3 }), svg("circle", { cx: 7, cy: 0, r: 3 }));
const fingers = svg("path", { class: "fingers" });
byId("robot").append(arm, base, fingers);
let planned = [];
let cardsDrawn = "";

export function update(changes) {
  Object.assign(shown, changes);
  const { clientWidth: width, clientHeight: height } = byId("stage");
  if (changes.view) shown.things = new Map(shown.view.things.map((thing) => [thing.id, thing]));
  if (!shown.view || !width) return;
  const asked = new Set(shown.question?.things);
  const wanted = [...asked, shown.chosen];
  const grounds = [shown.view, width / height, JSON.stringify([wanted, ...shown.opened])];
  if (grounds.some((each, n) => each !== planned[n])) {
    planned = grounds;
    shown.plan = planOf(shown.view, shown.things, width / height, { opened: shown.opened, wanted });
    camera.takeSize(shown.plan.size);
    drawCards(asked);
    drawLabels(asked);
  }
  drawThings(drawRobot(), asked);
}

/** For another world. */
export function startAfresh() {
  forgetSizes();
  planned = [];
  update({ chosen: null, opened: new Set() });
  camera.showAll();
}

export const inWords = (thing) => described(thing, shown.things, shown.view.holding);

/** While the server is out of reach, nothing is known to move. */
export function freeze(isFrozen) {
  for (const animation of byId("scene").getAnimations({ subtree: true })) animation[isFrozen ? "pause" : "play"]();
}

/** Puts the thing that is being dragged under the pointer, and marks what it would land on. */
export function drag(dragged, targetId) {
  shown.dragged = dragged;
  for (const [id, element] of elements) element.classList.toggle("target", id === targetId);
  const element = elements.get(dragged.id);
  if (!element) return;
  element.classList.add("dragged");
  place(element, dragged, 0);
  raise(element);
}

function drawLabels(asked) {
  const shapes = shown.plan.shapes.filter(({ held }) => !held);
  const labels = shapes.map(({ thing: { id, movable }, label, x, y }) => ({ id, movable, label, x, y, asked: asked.has(id) }));
  const badges = shapes.filter(({ hidden, canOpen }) => hidden || canOpen)
    .map(({ thing: { id }, x, y, w, hidden, canOpen }) => ({ id, x: x - w / 2 - (canOpen ? 20 : 0), y, hidden, canOpen }));
  reconcile(byId("labels"), [...labels, ...badges], (row) => (row.label ? labelOf(row) : badgeOf(row)));
}

function labelOf({ id, movable, label, x, y, asked }) {
  const [across, top] = [x + label.offset[0], y + label.offset[1] - label.h / 2];
  const lines = label.lines.map((line, n) =>
    svg("tspan", { x: across, y: top + (n + 0.5) * LINE, class: n < label.named ? "" : "state" }, `${line} `));
  return svg("text", { "data-label": id, "aria-hidden": true, class: classes({ quiet: !movable, asked }) }, ...lines);
}

/** How many things are not drawn. That of a pile opens and closes it. */
function badgeOf({ id, x, y, hidden, canOpen }) {
  const button = { "data-pile": id, tabindex: 0, role: "button", "aria-label": `${hidden ? "Open" : "Close"} the pile` };
  return svg("g", { class: "badge", transform: `translate(${x} ${y})`, ...(canOpen && button) },
    svg("rect", { x: -16, y: -11, width: 32, height: 22, rx: 11 }), svg("text", {}, hidden ? `+${hidden}` : "–"));
}

function drawCards(asked) {
  const { cards } = shown.plan;
  const looks = cards.map((card) => [card.id, card.title, card.left, card.top, card.w, card.h, asked.has(card.id)]);
  if (cardsDrawn === (cardsDrawn = JSON.stringify(looks))) return;
  const focused = document.activeElement?.dataset?.place;
  byId("places").replaceChildren(...cards.map((card) => {
    const floor = svg("rect", { x: card.left + 1, y: card.top + 1, width: card.w - 2, height: card.h - 2, rx: 10 });
    const title = svg("text", { x: card.left + 12, y: card.top + 8 }, card.title);
    const group = svg("g", { class: classes({ place: true, asked: asked.has(card.id) }) }, floor, title);
    if (card.id === null) return group;
    setAttributes(group, { "data-place": card.id, tabindex: 0, role: "button", "aria-label": card.title });
    return group;
  }));
  [...byId("places").children].find((group) => focused && group.dataset.place === focused)?.focus();
}

/** While an action runs, the robot is drawn on its way there. Gives the spot that the gripper is bound for. */
function drawRobot() {
  const { view, action, plan } = shown;
  const bound = action?.drives && plan.cards.find(({ id }) => action.things.includes(id));
  const here = standing(plan.home, view.robot_position);
  const along = (axis) => here[axis] + SHORT_OF_ARRIVING * (bound.dock[axis] - here[axis]);
  const spot = bound ? { x: along("x"), y: along("y") } : here;
  const target = !action?.drives && plan.byId.get(action?.things.at(-1));
  const { x, y } = target && !target.held ? target : { x: spot.x + 48, y: spot.y };
  const seconds = action ? (action.seconds ?? 2) : GLIDE_SECONDS;
  const held = plan.byId.get(view.holding);
  const [w, h] = held ? [held.w / 2 + 4, held.h / 2] : [14, 10];
  const isIdle = !held && (!action || action.drives);
  place(base, spot, seconds);
  nose.classList.toggle("idle", view.robot_heading === null);
  nose.style.rotate = `${-view.robot_heading}deg`;
  place(fingers, { x, y }, seconds);
  fingers.setAttribute("d", `M${5 - w} ${-h}h-5v${2 * h}h5M${w - 5} ${-h}h5v${2 * h}h-5`);
  fingers.classList.toggle("idle", isIdle);
  arm.setAttribute("d", `M${spot.x} ${spot.y}L${x} ${y}`);
  arm.style.transitionDuration = `${seconds}s`;
  arm.classList.toggle("idle", isIdle);
  return { x, y, seconds };
}

/** A robot that is only known to be in a place waits at its foot. */
function standing(card, position) {
  if (!position || [0, 1].every((n) => position[n] === card.middle[n])) return card.dock;
  const { x, y } = toPlan(position, card);
  const within = (at, low, side) => Math.min(Math.max(at, low + 22), low + side - 22);
  return { x: within(x, card.left, card.w), y: within(y, card.top, card.h) };
}

function drawThings(hand, asked) {
  const { plan, view, dragged } = shown;
  const group = byId("things");
  const focused = group.contains(document.activeElement) && document.activeElement;
  for (const id of [...elements.keys()].filter((each) => !plan.byId.has(each))) {
    elements.get(id).remove();
    elements.delete(id);
  }
  const carried = plan.byId.get(view.holding);
  let next = group.firstChild;
  for (const shape of plan.shapes) {
    const { id } = shape.thing;
    const element = elements.get(id) ?? elements.set(id, svg("g", { "data-id": id, tabindex: 0, role: "button" })).get(id);
    if (next === element) next = next.nextSibling;
    else group.insertBefore(element, next);
    dress(element, shape, asked.has(id));
    if (dragged?.id === id) continue;
    if (!shape.held) place(element, shape, GLIDE_SECONDS);
    else place(element, { x: hand.x + shape.x - carried.x, y: hand.y + shape.y - carried.y }, hand.seconds);
  }
  if (focused && document.activeElement !== focused) focused.focus();
  if (dragged) drag(dragged);
}

function dress(element, shape, asked) {
  const { thing, w, h, under, cells, isHolder } = shape;
  element.setAttribute("class", classes({
    thing: true, asked, movable: thing.movable, container: thing.container, closed: thing.open === false,
    powered: thing.powered, person: thing.person, chosen: thing.id === shown.chosen, holder: isHolder,
    shut: thing.relation === "in" && under[0]?.open === false,
  }));
  const words = inWords(thing);
  if (element.looks === (element.looks = JSON.stringify([words, asked, w, h, cells, thing.container]))) return;
  const isRound = !isHolder && (thing.person || ROUND.test(thing.kind.toLowerCase()) || thing.attributes.includes("round"));
  const part = (name, more) => {
    const [width, height] = [w + 2 * more, h + 2 * more];
    const rx = isRound ? Math.min(width, height) / 2 : Math.max(Math.min(8, w / 5, h / 5) + more, 2);
    return svg("rect", { class: name, x: -width / 2, y: -height / 2, width, height, rx });
  };
  const facing = thing.heading && !isHolder && svg("path", { class: "facing", d: "M0 0V-10", transform: `rotate(${-thing.heading})` });
  element.replaceChildren(part("halo", 3), part("form", 0), part("hollow", -Math.min(4, w / 6, h / 6)),
    ...(cells ? gridOf(thing.grid, cells) : []), facing || "", svg("title", {}, words));
  const colour = thing.attributes.map((word) => COLOURS.get(word.toLowerCase())).find(Boolean);
  element.style.setProperty("--colour", colour ?? null);
  element.setAttribute("aria-label", `${words}${asked ? ": the robot is asking about this" : ""}`);
}

/** The lines between the cells, with a letter for each row and a number for each column. */
function gridOf([rows, columns], [[left, right], [top, bottom]]) {
  const marks = (count, low, high) => Array.from({ length: count + 1 }, (_, n) => low + (n * (high - low)) / count);
  const [xs, ys] = [marks(columns, left, right), marks(rows, top, bottom)];
  const d = [...xs.map((x) => `M${x} ${top}V${bottom}`), ...ys.map((y) => `M${left} ${y}H${right}`)].join("");
  const letters = (n) => (n < 0 ? "" : letters(Math.floor(n / 26) - 1) + String.fromCharCode(65 + (n % 26)));
  return [
    svg("path", { class: "cells", d }),
    ...xs.slice(1).map((x, n) => svg("text", { x: (xs[n] + x) / 2, y: top - 7 }, String(n + 1))),
    ...ys.slice(1).map((y, n) => svg("text", { x: left - 8, y: (ys[n] + y) / 2 }, letters(n))),
  ];
}

function place(element, { x, y }, seconds) {
  const transform = `translate(${x.toFixed(1)}px, ${y.toFixed(1)}px)`;
  element.style.transitionDuration = element.style.transform ? `${seconds}s` : "0s";
  element.style.transform = transform;
}

function raise(element) {
  // The others go beneath it, since moving the element itself would take away its focus.
  for (let next = element.nextSibling; next; next = element.nextSibling) element.before(next);
}

new ResizeObserver(() => {
  forgetSizes();
  planned = [];
  update({});
}).observe(byId("stage"));

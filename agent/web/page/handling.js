// What the person does in the scene: pointing at a thing, dragging it, and the same by keyboard.
//
// Each move is one of the console's `/` lines, so it is a demonstration while the robot watches.

import { direct, send } from "./conversation.js";
import { byId, capital, html } from "./elements.js";
import { toWorld } from "./plan.js";
import { described, drag, named, shown, update } from "./scene.js";

const SLOP = 5;
const KEY_STEP = 12;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const scene = byId("scene");
let canMove = false;
let press = null;
let listed = "";

export function allowMoving(isSimulated) {
  canMove = isSimulated;
  scene.classList.toggle("simulated", isSimulated);
}

/** Gives up a drag. */
export function letGo() {
  press = null;
  if (shown.dragged) update({ dragged: null });
}

/** Brings the hint and the chosen thing's tools up to date. */
export function refresh() {
  const { question, view } = shown;
  const isWatching = question?.kind === "show";
  byId("world").classList.toggle("watching", isWatching);
  byId("scene-hint").textContent = question?.takes_pointing ? "Click the one you mean"
    : isWatching && canMove ? "The robot is watching: drag things to show it" : "";
  const thing = view?.things.find(({ id }) => id === shown.chosen);
  const help = canMove ? "Drag a thing to move it, or click it for more." : "Click a thing to read about it.";
  byId("chosen-name").textContent = thing ? capital(described(thing)) : help;
  byId("chosen-tools").hidden = !(thing && canMove);
  if (!thing) return;
  offerToggle("toggle-open", thing.open, "Close", "Open");
  offerToggle("toggle-powered", thing.powered, "Switch off", "Switch on");
  byId("destination").hidden = byId("move").hidden = !thing.movable;
  const ways = view.things.filter((other) => other !== thing).map((other) => [relationTo(other), other]);
  const options = ways.map(([relation, other]) =>
    [`${relation} ${other.id}`, `${other.place || other.id === "me" ? "to" : relation} ${named(other)}`]);
  if (listed === (listed = JSON.stringify(options))) return;
  byId("destination").replaceChildren(...options.map(([value, words]) => html("option", { value }, words)));
}

function offerToggle(id, state, whenTrue, whenFalse) {
  byId(id).hidden = state === null;
  byId(id).textContent = state ? whenTrue : whenFalse;
}

const relationTo = (thing) => (thing.place ? "at" : thing.container ? "in" : "on");

function activate(element) {
  const { id, place } = element?.dataset ?? {};
  const { question } = shown;
  const meant = id ?? place;
  if (meant && question?.takes_pointing && (question.things.length === 0 || question.things.includes(meant))) {
    send("point", { id: meant });
  } else if (place && shown.chosen === null) {
    update({ only: shown.only === null && shown.plan.cards.length > 1 ? place : null });
  } else {
    update({ chosen: id && id !== shown.chosen ? id : null });
  }
  refresh();
}

/** The topmost thing at a spot, other than the one that is dragged and what lies on it. */
function targetAt({ id, x, y }) {
  return shown.plan.shapes.findLast((shape) =>
    !shape.held && ![shape.thing, ...shape.under].some((thing) => thing.id === id)
    && Math.abs(x - shape.x) <= shape.w / 2 && Math.abs(y - shape.y) <= shape.h / 2);
}

/** Into a container or onto a small thing, only the relation is meant. On a surface, the very spot is. */
function lineFor(spot) {
  const { thing } = shown.plan.byId.get(spot.id) ?? {};
  const card = shown.plan.cards.find(({ left, top, w, h }) =>
    spot.x >= left && spot.x <= left + w && spot.y >= top && spot.y <= top + h);
  if (!thing || !card) return null;
  const shape = targetAt(spot);
  const target = shape?.thing;
  const isSurface = target?.position && target.id !== "me" && !target.container && !shape.isGrown
    && [0, 1].every((axis) => target.extent[axis] > 2 * thing.extent[axis]);
  if (target && !isSurface) return `/move ${thing.id} ${relationTo(target)} ${target.id}`;
  const [x, y] = toWorld(spot, shape ?? card.middle, card.scale);
  const z = (target ? target.position[2] + target.extent[2] / 2 : card.floor) + thing.extent[2] / 2;
  return `/move ${thing.id} to ${[x, y, z].map((metres) => Number(metres.toFixed(3))).join(" ")}`;
}

async function drop() {
  const spot = shown.dragged;
  const line = spot && lineFor(spot);
  if (line) await direct(line);
  if (shown.dragged === spot) update({ dragged: null });
}

const dragTo = (spot) => drag(spot, targetAt(spot)?.thing.id);

const movableShape = (element) => {
  const shape = shown.plan?.byId.get(element?.dataset.id);
  return canMove && shape?.thing.movable ? shape : null;
};

const subjectOf = (event) => event.target.closest("[data-id], [data-place]");

scene.addEventListener("pointerdown", (event) => {
  if (!event.isPrimary || event.button !== 0) return;
  const element = subjectOf(event);
  press = { element, shape: movableShape(element), x: event.clientX, y: event.clientY, moved: false };
  scene.setPointerCapture(event.pointerId);
});

scene.addEventListener("pointermove", (event) => {
  if (!press || !event.isPrimary) return;
  press.moved ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) > SLOP;
  const { left, top } = scene.getBoundingClientRect();
  if (press.moved && press.shape) dragTo({ id: press.shape.thing.id, x: event.clientX - left, y: event.clientY - top });
});

scene.addEventListener("pointerup", (event) => {
  if (!press || !event.isPrimary) return;
  const { element, shape, moved } = press;
  press = null;
  if (!moved) activate(element);
  else if (shape) drop();
});

scene.addEventListener("pointercancel", letGo);
scene.addEventListener("focusout", () => press || letGo());
// A screen reader sends a click with no pointer before it.
scene.addEventListener("click", (event) => event.detail === 0 && activate(subjectOf(event)));

scene.addEventListener("keydown", (event) => {
  const element = subjectOf(event);
  const shape = movableShape(element);
  if (event.key in ARROWS && shape) {
    const [from, [dx, dy]] = [shown.dragged ?? shape, ARROWS[event.key]];
    const step = event.shiftKey ? 4 * KEY_STEP : KEY_STEP;
    dragTo({ id: shape.thing.id, x: from.x + dx * step, y: from.y + dy * step });
    byId("chosen-name").textContent = `Enter sets ${named(shape.thing)} down here.`;
  } else if (event.key === "Enter" || event.key === " ") {
    if (shown.dragged) drop().then(refresh);
    else activate(element);
  } else {
    return;
  }
  event.preventDefault();
});

byId("all-places").addEventListener("click", () => update({ only: null }));
byId("move").addEventListener("click", () => direct(`/move ${shown.chosen} ${byId("destination").value}`));
for (const key of ["open", "powered"]) {
  byId(`toggle-${key}`).addEventListener("click", () => {
    const thing = shown.view.things.find(({ id }) => id === shown.chosen);
    direct(`/set ${thing.id} ${key} ${!thing[key]}`);
  });
}

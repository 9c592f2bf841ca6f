// Draws the scene from above. Each thing keeps its element, so that it glides to a new spot and keeps the focus.

import { byId, classes, setAttributes, svg } from "./elements.js";
import { labelsFor } from "./labels.js";
import { planOf } from "./plan.js";

const COLOURS = new Map(Object.entries({
  red: "#e5484d", green: "#30a46c", blue: "#3b82f6", yellow: "#f5c518", orange: "#f7862b", purple: "#8e4ec6",
  pink: "#ec7fb4", brown: "#9a6a44", black: "#2b2f36", white: "#ffffff", grey: "#9aa1ab", gray: "#9aa1ab",
}));
const ROUND = /(^| )(ball|bottle|bowl|can|cup|glass|jar|kettle|lamp|mug|pan|person|plate|pot|saucer|bell|button)$/;
const GLIDE_SECONDS = 0.35;

/** What is drawn. `only` is the place that is shown alone, and `dragged` a thing's id with its spot. */
export const shown = { view: null, question: null, action: null, only: null, chosen: null, dragged: null, plan: null };

const elements = new Map();
const arm = svg("path", { class: "arm" });
const base = svg("g", { class: "base" }, svg("rect", { x: -20, y: -15, width: 40, height: 30, rx: 11 }),
  svg("circle", { cx: -7, cy: 0, r: 3 }), svg("circle", { cx: 7, cy: 0, r: 3 }));
const fingers = svg("path", { class: "fingers" });
byId("robot").append(arm, base, fingers);
let cardsDrawn = "";

export function update(changes) {
  Object.assign(shown, changes);
  const { width, height } = byId("stage").getBoundingClientRect();
  if (!shown.view || !width) return;
  shown.plan = planOf(shown.view, width, height, shown.only);
  drawCards();
  const hand = drawRobot();
  drawThings(hand);
  const asked = new Set(shown.question?.things);
  const labels = labelsFor(shown.plan.shapes, new Set([...asked, shown.chosen]), getComputedStyle(byId("labels")).font);
  byId("labels").replaceChildren(...labels.map(({ id, text, quiet, x, y }) =>
    svg("text", { x, y, class: classes({ quiet, asked: asked.has(id) }) }, text)));
}

/** Where a thing is, in words. */
export function described(thing) {
  const under = shown.view.things.find(({ id }) => id === thing.of);
  const where = thing.id === shown.view.holding ? "in the gripper"
    : under && `${thing.relation === "at" ? "in" : thing.relation} ${named(under)}`;
  const door = thing.open !== null && (thing.open ? "open" : "closed");
  const power = thing.powered !== null && (thing.powered ? "switched on" : "switched off");
  return [thing.label, where, door, power].filter(Boolean).join(", ");
}

export const named = ({ id, label }) => (id === "me" || /^\p{Lu}/u.test(label) ? label : `the ${label}`);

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

function drawCards() {
  const { cards } = shown.plan;
  const isAsked = (card) => Boolean(shown.question?.things.includes(card.id));
  const looks = cards.map((card) => [card.id, card.title, card.left, card.top, card.w, card.h, isAsked(card)]);
  if (cardsDrawn === (cardsDrawn = JSON.stringify(looks))) return;
  const focused = document.activeElement?.dataset?.place;
  byId("places").replaceChildren(...cards.map((card) => {
    const [width, height] = [card.w, card.h].map((side) => Math.max(side - 2, 0));
    const floor = svg("rect", { x: card.left + 1, y: card.top + 1, width, height, rx: 10 });
    const title = svg("text", { x: card.left + 12, y: card.top + 21 }, card.title);
    const group = svg("g", { class: classes({ place: true, asked: isAsked(card) }) }, floor, title);
    if (card.id === null) return group;
    setAttributes(group, { "data-place": card.id, tabindex: 0, role: "button", "aria-label": card.title });
    return group;
  }));
  [...byId("places").children].find((group) => focused && group.dataset.place === focused)?.focus();
  byId("all-places").hidden = shown.only === null;
}

/** While an action runs, the robot is drawn on its way there. Gives the spot that the gripper is bound for. */
function drawRobot() {
  const { view, action, plan } = shown;
  const at = action?.name === "go" ? action.things[0] : view.robot_at;
  const card = plan.cards.find(({ id }) => id === at) ?? (shown.only === null ? plan.cards.at(-1) : null);
  byId("robot").classList.toggle("away", !card);
  if (!card) return { away: true, x: 0, y: 0 };
  const target = plan.byId.get(action?.things.at(-1));
  const { x, y } = target && !target.held ? target : { x: card.dock.x + 44, y: card.dock.y - 4 };
  const seconds = action ? (action.seconds ?? 2) * 0.9 : GLIDE_SECONDS;
  const held = plan.byId.get(view.holding);
  const [w, h] = held ? [held.w / 2 + 4, held.h / 2] : [14, 10];
  place(base, card.dock, seconds);
  place(fingers, { x, y }, seconds);
  fingers.setAttribute("d", `M${5 - w} ${-h}h-5v${2 * h}h5M${w - 5} ${-h}h5v${2 * h}h-5`);
  fingers.classList.toggle("idle", !action && !held);
  arm.setAttribute("d", `M${card.dock.x} ${card.dock.y}L${x} ${y}`);
  arm.style.transitionDuration = `${seconds}s`;
  arm.classList.toggle("idle", !action && !held);
  return { x, y, seconds };
}

function drawThings(hand) {
  const { plan, view, question, dragged } = shown;
  const group = byId("things");
  const focused = group.contains(document.activeElement) && document.activeElement;
  for (const id of [...elements.keys()].filter((each) => !plan.byId.has(each))) {
    elements.get(id).remove();
    elements.delete(id);
  }
  const carried = plan.byId.get(view.holding);
  for (const [index, shape] of plan.shapes.entries()) {
    const { thing } = shape;
    const element = elements.get(thing.id) ?? elements.set(thing.id, newThing(thing.id)).get(thing.id);
    if (group.children[index] !== element) group.insertBefore(element, group.children[index] ?? null);
    dress(element, shape, Boolean(question?.things.includes(thing.id)));
    if (dragged?.id === thing.id) continue;
    if (!shape.held || !carried || hand.away) place(element, shape, GLIDE_SECONDS);
    else place(element, { x: hand.x + shape.x - carried.x, y: hand.y + shape.y - carried.y }, hand.seconds);
  }
  if (focused && document.activeElement !== focused) focused.focus();
  if (dragged) drag(dragged);
}

function newThing(id) {
  const parts = ["reach", "halo", "form", "hollow"].map((part) => svg("rect", { class: part }));
  return svg("g", { "data-id": id, tabindex: 0, role: "button" }, ...parts, svg("title", {}));
}

function dress(element, { thing, w, h, under }, asked) {
  const [reach, halo, form, hollow, title] = element.children;
  const isRound = ROUND.test(thing.kind.toLowerCase()) || thing.attributes.includes("round");
  const size = (rect, more) => {
    const [width, height] = [w + 2 * more, h + 2 * more];
    const rx = isRound ? Math.min(width, height) / 2 : Math.max(Math.min(8, w / 5, h / 5) + more, 2);
    setAttributes(rect, { x: -width / 2, y: -height / 2, width, height, rx });
  };
  size(reach, Math.max(0, (36 - Math.min(w, h)) / 2));
  size(halo, 5);
  size(form, 0);
  size(hollow, -Math.min(6, w / 6, h / 6));
  const colour = thing.attributes.map((word) => COLOURS.get(word.toLowerCase())).find(Boolean);
  element.style.setProperty("--colour", colour ?? null);
  element.setAttribute("class", classes({
    thing: true, asked, movable: thing.movable, container: thing.container, closed: thing.open === false,
    powered: thing.powered, person: thing.kind === "person", chosen: thing.id === shown.chosen,
    shut: thing.relation === "in" && under[0]?.open === false,
  }));
  title.textContent = described(thing);
  element.setAttribute("aria-label", `${title.textContent}${asked ? ": the robot is asking about this" : ""}`);
}

function place(element, { x, y }, seconds) {
  const transform = `translate(${x.toFixed(1)}px, ${y.toFixed(1)}px)`;
  element.style.transitionDuration = element.style.transform ? `${seconds}s` : "0s";
  element.style.transform = transform;
}

function raise(element) {
  if (!element.nextSibling) return;
  // The others go beneath it, since moving the element itself would take away its focus.
  for (let next = element.nextSibling; next; next = element.nextSibling) element.before(next);
}

new ResizeObserver(() => update({})).observe(byId("stage"));

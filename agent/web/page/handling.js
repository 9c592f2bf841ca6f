// What the person does in the scene: pointing at a thing, dragging it, panning and zooming, and the same by keyboard.
//
// Each move is one of the console's `/` lines in the end, so it is a demonstration while the robot watches.

import * as camera from "./camera.js";
import * as chosen from "./chosen.js";
import { inTurn } from "./conversation.js";
import { byId, isRepeated } from "./elements.js";
import { named } from "./labels.js";
import { toWorld } from "./plan.js";
import { drag, shown, update } from "./scene.js";

const SLOP = 5;
const NEAR = 8; // Pixels by which a click may miss a small thing.
const HOLD_MS = 500;
const KEY_STEP = 12;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOMS = { "+": 1.25, "=": 1.25, "-": 0.8 };

const scene = byId("scene");
let press = null;
let pinch = null;

/** Gives up a drag. */
export function letGo() {
  clearTimeout(press?.timer);
  press = null;
  if (shown.dragged) update({ dragged: null });
}

const gapTo = (box, { x, y }) => Math.max(Math.abs(x - box.x) - box.w / 2, Math.abs(y - box.y) - box.h / 2);

const labelBox = ({ x, y, label }) => ({ ...label, x: x + label.offset[0], y: y + label.offset[1] });

/** The thing that is drawn at a point. Only where there is none, or only furniture, does a near miss count. */
function shapeAt(point, margin) {
  const { shapes } = shown.plan;
  const under = shapes.findLast((shape) => gapTo(shape, point) <= 0);
  if (under && (!under.isHolder || gapTo(labelBox(under), point) <= 0)) return under;
  const reach = ({ thing }) => (under && !shown.question?.things.includes(thing.id) ? margin / 4 : margin) / camera.zoom();
  const gap = (shape) => Math.min(gapTo(shape, point), gapTo(labelBox(shape), point));
  const near = shapes.filter((shape) => margin && !shape.isHolder && gap(shape) <= reach(shape));
  return near.sort((a, b) => gap(a) - gap(b))[0] ?? under;
}

const cardAt = ({ x, y }) =>
  shown.plan.cards.find(({ left, top, w, h }) => x >= left && x <= left + w && y >= top && y <= top + h);

function activate({ id, place, pile }) {
  if (pile) {
    if (!shown.opened.delete(pile)) shown.opened.add(pile);
    chosen.choose(null);
    byId("labels").querySelector(`[data-pile="${CSS.escape(pile)}"]`)?.focus({ preventScroll: true });
  } else if (!chosen.answerWith(id ?? place)) {
    if (place && shown.chosen === null) camera.show(shown.plan.cards.find((card) => card.id === place));
    chosen.choose(id && id !== shown.chosen ? id : null);
  }
}

/** The topmost thing at a spot, other than the one that is dragged and what lies on it. */
function targetAt(spot) {
  return shown.plan.shapes.findLast((shape) =>
    !shape.held && ![shape.thing, ...shape.under].some((thing) => thing.id === spot.id) && gapTo(shape, spot) <= 0);
}

async function drop() {
  const spot = shown.dragged;
  const on = spot && (targetAt(spot) ?? cardAt(spot));
  if (on) {
    const [x, y] = toWorld(spot, on);
    await inTurn("drop", { id: spot.id, onto: on.thing?.id ?? on.id, x, y });
  }
  if (shown.dragged === spot) update({ dragged: null });
}

const dragTo = (spot) => drag(spot, targetAt(spot)?.thing.id);

const ifMovable = (shape) => (scene.classList.contains("simulated") && shape?.thing.movable ? shape : null);

const subjectOf = (event) => event.target.closest("[data-id], [data-place], [data-pile]")?.dataset ?? {};

const pageScrolls = () => document.querySelector("main").scrollHeight > document.querySelector("main").clientHeight + 1;

scene.addEventListener("pointerdown", (event) => {
  if (!event.isPrimary) return letGo();
  if (event.button !== 0 || !shown.plan) return;
  const [point, isFinger] = [camera.pointAt(event), event.pointerType === "touch"];
  const shape = ifMovable(shapeAt(point, isFinger ? 0 : NEAR));
  const subject = { id: shapeAt(point, NEAR)?.thing.id, place: cardAt(point)?.id, pile: subjectOf(event).pile };
  if (subject.id) delete subject.place;
  // Where a swipe scrolls the page, a finger takes only a thing that was tapped first, or that it rests on.
  const maySwipe = isFinger && pageScrolls();
  const isTaken = !maySwipe || shape?.thing.id === shown.chosen;
  const mine = (press = { subject, maySwipe, shape: isTaken ? shape : null, from: event, last: event, moved: false });
  if (shape && !isTaken) mine.timer = setTimeout(() => dragTo({ id: (mine.shape = shape).thing.id, ...point }), HOLD_MS);
  scene.setPointerCapture(event.pointerId);
});

scene.addEventListener("pointermove", (event) => {
  if (!press || !event.isPrimary) return;
  press.moved ||= Math.hypot(event.clientX - press.from.clientX, event.clientY - press.from.clientY) > SLOP;
  if (!press.moved) return;
  clearTimeout(press.timer);
  if (press.shape) dragTo({ id: press.shape.thing.id, ...camera.pointAt(event) });
  else camera.pan(event.clientX - press.last.clientX, press.maySwipe ? 0 : event.clientY - press.last.clientY);
  press.last = event;
});

scene.addEventListener("pointerup", (event) => {
  if (!press || !event.isPrimary) return;
  const { subject, shape, moved } = press;
  if (moved && shape) {
    press = null;
    return drop();
  }
  letGo();
  if (!moved && !isRepeated(event)) activate(subject);
});

scene.addEventListener("touchmove", (event) => {
  const [a, b] = event.touches;
  if (event.cancelable && (b || (press && (press.shape || !press.maySwipe)))) event.preventDefault();
  if (!b) return;
  const [clientX, clientY] = [(a.clientX + b.clientX) / 2, (a.clientY + b.clientY) / 2];
  const span = Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
  if (pinch) {
    camera.pan(clientX - pinch.clientX, clientY - pinch.clientY);
    camera.zoomBy(span / pinch.span, pinch);
  }
  pinch = { clientX, clientY, span };
}, { passive: false });

scene.addEventListener("wheel", (event) => {
  if (pageScrolls() && !event.ctrlKey) return;
  event.preventDefault();
  camera.zoomBy(Math.exp(-Math.max(Math.min(event.deltaY, 100), -100) / 400), event);
}, { passive: false });

scene.addEventListener("touchstart", () => (pinch = null), { passive: true });
scene.addEventListener("contextmenu", (event) => press && event.preventDefault());
scene.addEventListener("pointercancel", letGo);
scene.addEventListener("focusout", () => press || letGo());
scene.addEventListener("focusin", (event) => {
  const shape = shown.plan?.byId.get(subjectOf(event).id);
  if (shape && !press && event.target.matches(":focus-visible")) camera.reveal(shape);
});
// A screen reader sends a click with no pointer before it.
scene.addEventListener("click", (event) => event.detail === 0 && activate(subjectOf(event)));

scene.addEventListener("keydown", (event) => {
  const subject = subjectOf(event);
  const shape = ifMovable(shown.plan?.byId.get(subject.id));
  if (event.key in ARROWS) {
    const [from, step] = [shown.dragged ?? shape, event.shiftKey ? 4 * KEY_STEP : KEY_STEP];
    const [dx, dy] = ARROWS[event.key].map((sign) => sign * step);
    if (shape) {
      dragTo({ id: shape.thing.id, x: from.x + dx, y: from.y + dy });
      byId("chosen-name").textContent = `Enter sets ${named(shape.thing)} down here.`;
    } else {
      camera.pan(-4 * dx, -4 * dy);
    }
  } else if (event.key in ZOOMS && !event.ctrlKey && !event.metaKey) {
    camera.zoomBy(ZOOMS[event.key]);
  } else if (event.key === "Enter" || event.key === " ") {
    if (shown.dragged) drop().then(chosen.refresh);
    else if (!event.repeat) activate(subject);
  } else {
    return;
  }
  event.preventDefault();
});

// Works out where everything goes, before any pan or zoom. Up is away from the robot (+x), and left is its left (+y).
//
// A house is metres wide and a cup a few centimetres. So small things are drawn larger than life, each with room for
// its label, and what they lie on grows to hold them. Pairs of numbers are across and down.

import { labelFor, widthOf } from "./labels.js";
import { warpFor } from "./warp.js";

const ROOM_SCALE = 56; // Pixels a metre.
const TABLE_SCALE = 440;
const GAP = 10;
const TITLE = 22;
const MARGIN = 12;
const DOCK = 46; // Room for the robot, at the foot of a card.
const SMALLEST = 22;
const SMALLEST_CELL = 16;
const PADDING = 4;
const HIGHEST_PILE = 4;
const MOST_ON_ONE = 500;
const AXES = [0, 1];

/** How far each surface has reached. None shrinks, so that the scene holds still when a thing is taken away. */
const reached = new Map();
let packing = null;

export function forgetSizes() {
  reached.clear();
  packing = null;
}

/** The cards, and a shape for each thing, lowest first. Piles are open if they are `opened` or hold a `wanted` id. */
export function planOf(view, things, aspect, { opened, wanted }) {
  const places = view.things.filter((thing) => thing.place);
  const rootOf = (thing) => [thing, ...supportsOf(thing, things)].findLast((each) => !each.place);
  const isLoose = (thing) => !things.has(thing.of) || (rootOf(thing) === thing && !things.get(thing.of).place);
  const rest = view.things.filter((thing) => !thing.place && thing.id !== view.holding);
  const loads = Map.groupBy(rest, (thing) => (isLoose(thing) ? null : thing.of));
  const needed = new Set([...wanted].flatMap((id) => [id, ...supportsOf(things.get(id), things).map((each) => each.id)]));
  const context = { loads, opened, needed, scale: places.length ? ROOM_SCALE : TABLE_SCALE };
  const cards = [...places, ...(loads.has(null) || !places.length ? [null] : [])].map((place) =>
    cardFor(place, place?.label ?? (places.length ? "elsewhere" : ""), context));
  const size = framed(cards, aspect);
  const shapes = [];
  for (const card of cards) card.load.forEach((shape) => settle(shape, card.origin, [], shapes));
  const home = cards.find(({ id }) => id === view.robot_at) ?? cards.at(-1);
  if (things.has(view.holding)) {
    const held = { ...shapeFor(things.get(view.holding), context), offset: [0, 0] };
    settle(held, [home.dock.x + 48, home.dock.y], [], shapes, true);
  }
  return { cards, home, shapes, size, byId: new Map(shapes.map((shape) => [shape.thing.id, shape])) };
}

export function supportsOf(thing, things) {
  const chain = [];
  for (let under = things.get(thing?.of); under && !chain.includes(under); under = things.get(under.of)) chain.push(under);
  return chain;
}

/** Metres for a point of the plan, on a card or on a shape. */
export function toWorld({ x, y }, { axes, origin, middle }) {
  return [middle[0] - axes[1].toMetres(y - origin[1]), middle[1] - axes[0].toMetres(x - origin[0])];
}

export function toPlan(position, { axes, origin, middle }) {
  const [x, y] = from(middle, position).map((metres, n) => origin[n] + axes[n].toPixels(metres));
  return { x, y };
}

const from = (middle, position) => [middle[1] - position[1], middle[0] - position[0]].map((m) => Number(m.toFixed(4)));
const footprint = ({ extent }) => [extent[1], extent[0]];

/** The load of a card or of a thing, each with its offset from the middle, and how far they all reach. */
function surface(id, middle, context, grid) {
  const all = context.loads.get(id) ?? [];
  const drawn = all.filter((thing, index) => index < MOST_ON_ONE || context.needed.has(thing.id));
  const load = drawn.map((thing) => ({ ...shapeFor(thing, context), at: from(middle, thing.position ?? middle) }));
  const cell = (n) => Math.max(SMALLEST_CELL, ...load.map(({ before, after }) => 2 * Math.max(before[n], after[n])));
  const axes = warpFor(load, AXES.map((n) => Math.max(context.scale, grid ? cell(n) / grid[n] : 0)));
  for (const shape of load) shape.offset = AXES.map((n) => axes[n].toPixels(shape.at[n]));
  const low = AXES.map((n) => Math.min(...load.map(({ offset, before }) => offset[n] - before[n])));
  const high = AXES.map((n) => Math.max(...load.map(({ offset, after }) => offset[n] + after[n])));
  return { load, axes, middle, low, high, hidden: all.length - drawn.length };
}

function reach(id, low, high) {
  const before = reached.get(id) ?? { low, high };
  low = AXES.map((n) => Math.min(low[n], before.low[n]));
  high = AXES.map((n) => Math.max(high[n], before.high[n]));
  return reached.set(id, { low, high }).get(id);
}

/** A thing's `size`, its label's spot, and the room that it needs `before` and `after` its centre. */
function shapeFor(thing, context, height = 1) {
  const load = context.loads.get(thing.id) ?? [];
  const isPile = load.length === 1 && isPiledOn(thing, load[0]);
  if (!isPile && (load.length > 0 || thing.grid || reached.has(thing.id))) return holder(thing, context);
  const size = footprint(thing).map((metres) => Math.max(thing.position ? metres * context.scale : 0, SMALLEST));
  const isPiled = isPile || height > 1;
  const label = labelFor(thing, { inOneLine: isPiled });
  const shape = { thing, size, label, metres: footprint(thing), load: [], hidden: 0, middle: thing.position ?? [0, 0] };
  shape.axes = warpFor([], [context.scale, context.scale]);
  const isInside = !isPiled && label.w + 12 < size[0] && label.h + 18 < size[1];
  label.offset = isInside ? inTheCorner(label, size)
    : isPiled ? [(size[0] + label.w) / 2 + 6, 0] : [0, (size[1] + label.h) / 2 + 3];
  shape.before = AXES.map((n) => Math.max(size[n] / 2, label[n ? "h" : "w"] / 2 - label.offset[n]) + PADDING);
  shape.after = AXES.map((n) => Math.max(size[n] / 2, label[n ? "h" : "w"] / 2 + label.offset[n]) + PADDING);
  if (isPile) pileOn(shape, load[0], context, height);
  return shape;
}

const isPiledOn = (thing, above) => above.relation === "on" && thing.movable && !thing.container && !thing.grid
  && AXES.some((n) => thing.extent[n] <= 2 * above.extent[n]);

const inTheCorner = (label, size) => [(label.w - size[0]) / 2 + 7, (label.h - size[1]) / 2 + 5];

/** A pile is drawn as from the side, so that each of its things can be touched. A high one is closed at first. */
function pileOn(shape, above, context, height) {
  const count = (thing) => (context.loads.get(thing.id) ?? []).reduce((sum, each) => sum + count(each), 1);
  if (height === 1 && count(above) >= HIGHEST_PILE) {
    shape.canOpen = true;
    if (!context.opened.has(shape.thing.id) && !context.needed.has(above.id)) shape.hidden = count(above);
    shape.before[0] += 36;
  }
  if (shape.hidden) return;
  const top = shapeFor(above, context, height + 1);
  top.offset = [0, 2 * PADDING - 1 - shape.before[1] - top.after[1]];
  shape.load = [top];
  shape.before = AXES.map((n) => Math.max(shape.before[n], top.before[n] - top.offset[n]));
  shape.after[0] = Math.max(shape.after[0], top.after[0]);
}

function holder(thing, context) {
  const metres = footprint(thing);
  const pitch = thing.grid && metres.every(Boolean) && [metres[0] / thing.grid[1], metres[1] / thing.grid[0]];
  const top = surface(thing.id, thing.position ?? [0, 0], context, pitch);
  const label = labelFor(thing, { inOneLine: true });
  const edge = (n, sign) => top.axes[n].toPixels((sign * metres[n]) / 2);
  const head = [0, label.h + 6];
  const rim = pitch ? [16, head[1] + 14] : [0, 0];
  const low = AXES.map((n) => Math.min(edge(n, -1) - rim[n], top.low[n] - head[n] - 2));
  const high = AXES.map((n) => Math.max(edge(n, 1) + (pitch ? 4 : 0), top.high[n] + 2));
  const lack = Math.max(label.w + 14 - (high[0] - low[0]), 0) / 2;
  const box = reach(thing.id, [low[0] - lack, low[1]], [high[0] + lack, high[1]]);
  const size = AXES.map((n) => box.high[n] - box.low[n]);
  const half = size.map((side) => side / 2 + PADDING);
  const shift = AXES.map((n) => -(box.low[n] + box.high[n]) / 2);
  const cells = pitch && AXES.map((n) => [shift[n] + edge(n, -1), shift[n] + edge(n, 1)]);
  label.offset = inTheCorner(label, size);
  return { ...top, thing, size, label, metres, shift, cells, isHolder: true, before: half, after: [...half] };
}

/** Gives a shape and its load their places in the plan. */
function settle(shape, origin, under, shapes, held = false) {
  const [x, y] = AXES.map((n) => origin[n] + shape.offset[n]);
  const [dx, dy] = shape.shift ?? [0, 0];
  shapes.push(Object.assign(shape, { x, y, w: shape.size[0], h: shape.size[1], origin: [x + dx, y + dy], under, held }));
  for (const each of shape.load) settle(each, shape.origin, [shape.thing, ...under], shapes, held);
}

function cardFor(place, title, context) {
  const id = place?.id ?? null;
  const floor = surface(id, place?.position ?? [0, 0], context);
  if (floor.load.length === 0) Object.assign(floor, { low: [-50, -20], high: [50, 20] });
  const low = [floor.low[0] - MARGIN, floor.low[1] - (title ? TITLE : 0) - 4];
  const high = [Math.max(floor.high[0], floor.low[0] + widthOf(title) * 1.2, floor.low[0] + 130) + MARGIN, floor.high[1] + DOCK];
  return { ...floor, id, title: floor.hidden ? `${title} (and ${floor.hidden} more)` : title, needs: { low, high } };
}

/** The cards stay as they are while all fits on them, so that a thing that is dropped on bare floor stays put. */
function framed(cards, aspect) {
  const fits = (card, index) => {
    const { id, low, high } = packing.frames[index];
    return id === card.id && AXES.every((n) => low[n] <= card.low[n] && high[n] >= card.high[n]);
  };
  if (packing?.frames.length !== cards.length || !cards.every(fits)) packing = packed(cards, aspect);
  cards.forEach((card, index) => {
    const { left, top, low, high } = packing.frames[index];
    const [w, h] = AXES.map((n) => high[n] - low[n]);
    const dock = { x: left + w / 2, y: top + Math.min(h, card.needs.high[1] - low[1] + DOCK) - DOCK / 2 };
    Object.assign(card, { left, top, w, h, origin: [left - low[0], top - low[1]], dock });
  });
  return packing.size;
}

/** Sets the cards out in the rows that come out largest on a stage of that aspect, and shares out what is left. */
function packed(cards, aspect) {
  const side = ({ needs }, n) => needs.high[n] - needs.low[n] + GAP;
  const widthOfRow = (row) => row.reduce((sum, card) => sum + side(card, 0), 0);
  const heightOfRow = (row) => Math.max(...row.map((card) => side(card, 1)));
  const arranged = (limit) => {
    const rows = [];
    for (const card of cards) {
      if (rows.length && widthOfRow([...rows.at(-1), card]) <= limit + 1) rows.at(-1).push(card);
      else rows.push([card]);
    }
    const used = rows.reduce((sum, row) => sum + heightOfRow(row), 0);
    return { rows, used, h: Math.max(Math.max(...rows.map(widthOfRow)) / aspect, used) };
  };
  const limits = cards.flatMap((_, n) => [widthOfRow(cards.slice(0, n + 1)), widthOfRow(cards.slice(n))]);
  const { rows, used, h } = limits.map(arranged).reduce((a, b) => (b.h < a.h ? b : a));
  const frames = [];
  let top = 0;
  for (const row of rows) {
    const [spare, height] = [(h * aspect - widthOfRow(row)) / row.length, heightOfRow(row) + (h - used) / rows.length];
    let left = 0;
    for (const card of row) {
      const more = [spare / 2, (height - side(card, 1)) / 2];
      const [low, high] = [card.needs.low.map((at, n) => at - more[n]), card.needs.high.map((at, n) => at + more[n])];
      frames.push({ id: card.id, left, top, low, high });
      left += side(card, 0) + spare;
    }
    top += height;
  }
  return { frames, size: { w: h * aspect - GAP, h: h - GAP } };
}

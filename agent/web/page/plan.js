// Works out where everything goes on the screen. Up is away from the robot (+x), and left is its left (+y).
//
// Each place is a card with a scale of its own, since a house is metres wide and a cup a few centimetres.

const GAP = 10;
const TITLE = 22;
const MARGIN = 16;
const DOCK = 56; // Room for the robot, at the foot of a card.
const SMALLEST = 22;
const LABEL = 20;
const NARROWEST_TABLE = 0.5; // Metres.
const NARROWEST_PLACE = 1.5;
const MOST_TO_SPREAD = 300;
const ROUNDS = 79;
const PATIENCE = 16;

/** The cards, and a shape for each thing that is on one, lowest first. `only` is the one place to show, if any. */
export function planOf(view, width, height, only) {
  const byId = new Map(view.things.map((thing) => [thing.id, thing]));
  const groups = new Map(view.things.filter((thing) => thing.place).map((place) => [place.id, []]));
  const supports = new Map(view.things.map((thing) => [thing.id, supportsOf(thing, byId)]));
  const isHeld = (thing) => [thing, ...supports.get(thing.id)].some(({ id }) => id === view.holding);
  for (const thing of view.things.filter((each) => !each.place)) {
    const place = isHeld(thing) ? view.robot_at : supports.get(thing.id).find((each) => each.place)?.id;
    const id = groups.has(place) ? place : null;
    groups.set(id, groups.get(id) ?? []).get(id).push(thing);
  }
  if (groups.size === 0) groups.set(null, []);
  const shown = groups.has(only) && only !== null ? [[only, groups.get(only)]] : [...groups];
  const boxes = grid(shown.length, width, height);
  const cards = shown.map(([id, things], index) => {
    const title = id !== null ? byId.get(id).label : groups.size > 1 ? "elsewhere" : "";
    return fitted({ id, title, things, ...boxes[index] }, things.filter((thing) => !isHeld(thing)), byId.get(id));
  });
  const shapes = cards.flatMap((card) => shapesOn(card, supports, isHeld));
  return { cards, shapes, byId: new Map(shapes.map((shape) => [shape.thing.id, shape])) };
}

function supportsOf(thing, byId) {
  const chain = [];
  for (let under = byId.get(thing.of); under && !chain.includes(under); under = byId.get(under.of)) chain.push(under);
  return chain;
}

/** The grid whose cells come nearest to being big squares. The last row's cells share what room is left. */
function grid(count, width, height) {
  const side = (columns) => Math.min(width / columns, height / Math.ceil(count / columns));
  const columns = Array.from({ length: count }, (_, n) => n + 1).reduce((a, b) => (side(b) > side(a) ? b : a));
  const rows = Math.ceil(count / columns);
  return Array.from({ length: count }, (_, index) => {
    const row = Math.floor(index / columns);
    const w = (width + GAP) / Math.min(columns, count - row * columns);
    const h = (height + GAP) / rows;
    return { left: (index % columns) * w, top: row * h, w: Math.max(w - GAP, 1), h: Math.max(h - GAP, 1) };
  });
}

/** The card with the scale that fits its things into it, the room that they have, and the robot's spot. */
function fitted(card, things, place) {
  const placed = things.filter((thing) => thing.position);
  const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => {
    const ends = placed.flatMap(({ position, extent }) => [-0.5, 0.5].map((s) => position[axis] + s * extent[axis]));
    const middle = place?.position?.[axis] ?? 0;
    return ends.length ? [Math.min(...ends), Math.max(...ends)] : [middle - 1, middle + 1];
  });
  const head = card.title ? TITLE : 0;
  const [w, h] = [card.w - 2 * MARGIN, card.h - head - MARGIN - DOCK].map((side) => Math.max(side, 1));
  const narrowest = place ? NARROWEST_PLACE : NARROWEST_TABLE;
  const scale = Math.min(w / Math.max(y1 - y0, narrowest), h / Math.max(x1 - x0, narrowest));
  const [x, y] = [card.left + card.w / 2, card.top + head + MARGIN + h / 2];
  const middle = { x, y, w, h, thing: { position: [(x0 + x1) / 2, (y0 + y1) / 2] } };
  const foot = card.top + card.h - DOCK / 2;
  const dock = { x, y: place ? foot : Math.min(foot, y + ((x1 - x0) * scale) / 2 + DOCK * 0.8) };
  return { ...card, scale, middle, dock, floor: place?.position?.[2] ?? 0 };
}

/** Both go by a shape that is near by, since it may have been pushed aside. */
export const toWorld = ({ x, y }, by, scale) =>
  [by.thing.position[0] - (y - by.y) / scale, by.thing.position[1] - (x - by.x) / scale];

const toScreen = ([x, y], by, scale) =>
  ({ x: by.x - (y - by.thing.position[1]) * scale, y: by.y - (x - by.thing.position[0]) * scale });

function shapesOn(card, supports, isHeld) {
  const shapes = card.things.map((thing) => {
    const [h, w] = thing.extent.map((side) => Math.max(thing.position ? side * card.scale : 0, SMALLEST));
    const under = supports.get(thing.id).filter((each) => !each.place);
    return { thing, card, under, w, h, held: isHeld(thing), load: [] };
  });
  shapes.sort((a, b) => a.held - b.held || a.under.length - b.under.length || b.w * b.h - a.w * a.h);
  const ground = { ...card.middle, load: [] };
  const byThing = new Map();
  for (const shape of shapes) {
    (byThing.get(shape.under[0]) ?? ground).load.push(shape);
    byThing.set(shape.thing, shape);
  }
  shapes.toReversed().forEach(grow);
  for (const support of [ground, ...shapes]) arrange(support, card, support === ground);
  return shapes;
}

/** Furniture that is drawn too small for what is on or in it gets room for a row or a few, under its label. */
function grow(shape) {
  if (shape.card.id === null || shape.thing.movable || shape.load.length === 0) return;
  const columns = Math.ceil(Math.sqrt(shape.load.length));
  const w = cell(shape, "w") * columns + 8;
  const h = cell(shape, "h") * Math.ceil(shape.load.length / columns) + LABEL + 12;
  if (shape.w >= w * 0.9 && shape.h >= h * 0.9) return;
  if (w > shape.card.middle.w || h > shape.card.middle.h) return;
  Object.assign(shape, { w: Math.max(shape.w, w), h: Math.max(shape.h, h), isGrown: true });
}

const cell = ({ load }, side) => load.reduce((sum, shape) => sum + shape[side], 0) / load.length + LABEL + 4;

function arrange(support, card, isGround) {
  const { load } = support;
  const inRows = load.filter(({ thing }) => support.isGrown || !thing.position || !support.thing.position);
  const columns = Math.ceil(Math.sqrt(inRows.length));
  const rows = Math.ceil(inRows.length / columns);
  for (const shape of load) {
    const index = inRows.indexOf(shape);
    if (index >= 0) {
      shape.x = support.x + ((index % columns) - (columns - 1) / 2) * cell(support, "w");
      shape.y = support.y + (Math.floor(index / columns) - (rows - 1) / 2) * cell(support, "h") + 2;
      shape.isCrowded = support.isGrown;
    } else {
      Object.assign(shape, toScreen(shape.thing.position, support, card.scale));
    }
    if (shape.w > support.w - 8 && shape.h > support.h - 8 && !isGround) {
      // It would hide what it is on, so it is set off a little, as in a pile.
      shape.x += Math.max(8, shape.w / 4);
      shape.y -= Math.max(8, shape.w / 4);
    }
  }
  if (load.length <= MOST_TO_SPREAD) spread(load.filter((shape) => !shape.held), isGround && support);
}

/** Small things are drawn larger than life. This pushes apart those that then overlap, so that each can be touched. */
function spread(shapes, room) {
  const isEnlarged = (shape) => shape.isGrown || Math.min(shape.w, shape.h) <= SMALLEST;
  const gap = room ? LABEL : 2;
  const isDisplaced = Boolean(room) && shapes.some((shape) => shape.isGrown);
  for (let round = 0, pushed = true; pushed && round < ROUNDS; round++) {
    pushed = false;
    for (const [index, a] of shapes.entries()) {
      for (const b of shapes.slice(index + 1).filter((each) => isDisplaced || isEnlarged(a) || isEnlarged(each))) {
        const depth = {
          x: (a.w + b.w) / 2 + gap - Math.abs(a.x - b.x),
          y: (a.h + b.h) / 2 + gap - Math.abs(a.y - b.y),
        };
        if (Math.min(depth.x, depth.y) < 2.5) continue;
        // Two that are still together after many rounds have no room that way, and try the other.
        const [shorter, longer] = depth.x <= depth.y ? "xy" : "yx";
        const axis = (round + 1) % PATIENCE ? shorter : longer;
        const push = ((Math.sign(b[axis] - a[axis]) || 1) * depth[axis]) / 2;
        a[axis] -= push;
        b[axis] += push;
        pushed = true;
      }
    }
    for (const shape of room ? shapes : []) {
      for (const [axis, side] of [["x", "w"], ["y", "h"]]) {
        const slack = Math.max(room[side] - shape[side], 0) / 2;
        shape[axis] = Math.min(Math.max(shape[axis], room[axis] - slack), room[axis] + slack);
      }
    }
  }
}

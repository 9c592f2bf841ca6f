// Finds each thing's label a spot where it covers no other label and no small thing.

const HEIGHT = 14;
const LONGEST = 24;
const CROWDED = 44; // In a crowd, a wider label gives way to the bare noun.
const MOST_LABELS = 150;

const ruler = document.createElement("canvas").getContext("2d");

/** A label that fits nowhere is left out; its thing still has a tooltip. Those of the `first` ids are placed first. */
export function labelsFor(shapes, first, font) {
  ruler.font = font;
  const wanted = shapes.filter((shape) => !shape.held);
  const rank = (shape) => (first.has(shape.thing.id) ? 0 : isRoomy(shape) ? 2 : 1);
  const taken = wanted.filter((shape) => !isRoomy(shape));
  const labels = [];
  for (const shape of wanted.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_LABELS)) {
    const { label, kind } = shape.thing;
    const words = shape.isCrowded && ruler.measureText(label).width > CROWDED ? kind : label;
    const letters = [...words];
    const text = letters.length > LONGEST ? `${letters.slice(0, LONGEST - 1).join("")}…` : words;
    const spots = spotsAround(shape, ruler.measureText(text).width + 4).filter((spot) => isOn(shape.card, spot));
    const others = wanted.filter((other) => other !== shape && isRoomy(other) && !shape.under.includes(other.thing));
    const isFree = (spot, among) => !among.some((other) => overlap(spot, other));
    const free = spots.filter((spot) => isFree(spot, taken));
    const spot = free.find((each) => isFree(each, others)) ?? free[0];
    if (!spot) continue;
    taken.push(spot);
    labels.push({ id: shape.thing.id, text, quiet: !shape.thing.movable, ...spot });
  }
  return labels;
}

const isRoomy = (shape) => Math.min(shape.w, shape.h) > 48;

const overlap = (a, b) => Math.abs(a.x - b.x) < (a.w + b.w) / 2 && Math.abs(a.y - b.y) < (a.h + b.h) / 2;

const isOn = (card, { x, w }) => x - w / 2 > card.left && x + w / 2 < card.left + card.w;

function spotsAround(shape, w) {
  const [across, down] = [(shape.w + w) / 2 + 6, (shape.h + HEIGHT) / 2 + 6];
  const [left, up] = [-(shape.w - w) / 2 + 8, -(shape.h - HEIGHT) / 2 + 8];
  const inside = isRoomy(shape) && w < shape.w - 10 ? [[left, up], [left, -up], [-left, up], [-left, -up]] : [];
  const outside = [[0, down], [0, -down], [across, 0], [-across, 0]];
  const corners = [[1, 1], [-1, 1], [1, -1], [-1, -1]].map(([x, y]) => [(x * w) / 2, y * down]);
  return [...inside, ...outside, ...corners].map(([x, y]) => ({ x: shape.x + x, y: shape.y + y, w, h: HEIGHT }));
}

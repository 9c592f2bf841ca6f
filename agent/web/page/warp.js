// Maps the metres of one surface to pixels. It is stretched just where things would otherwise cover each other.
//
// A stretch keeps the order on each axis, so what is to the left is drawn to the left, and it can be undone for a drop.

const NUDGE = 1e-5; // Metres between things that share a position.

/** One axis: straight between its knots, and at `scale` pixels a metre beyond them. */
class Axis {
  constructor(coordinates, scale) {
    this.scale = scale;
    this.metres = [...new Set([0, ...coordinates])].sort((a, b) => a - b);
    this.pixels = this.metres.map((each) => each * scale);
    this.knots = new Map(this.metres.map((each, index) => [each, index]));
  }

  toPixels = (metres) => along(metres, this.metres, this.pixels, this.scale);
  toMetres = (pixels) => along(pixels, this.pixels, this.metres, 1 / this.scale);
  between = (low, high) => this.pixels[this.knots.get(high)] - this.pixels[this.knots.get(low)];

  /** Evenly, so that a thing that is later set down in between moves nothing. Zero stays at zero. */
  stretch(low, high, more) {
    const [from, span] = [this.pixels[this.knots.get(low)], this.between(low, high)];
    const moved = (pixels) => pixels + more * Math.min(Math.max((pixels - from) / span, 0), 1);
    this.pixels = this.pixels.map((pixels) => moved(pixels) - moved(0));
  }
}

function along(value, from, to, slope) {
  const next = from.findIndex((each) => each > value);
  if (next <= 0) return to.at(next) + (value - from.at(next)) * slope;
  return to[next - 1] + ((value - from[next - 1]) * (to[next] - to[next - 1])) / (from[next] - from[next - 1]);
}

/** The two axes for some items. Each is `at` a point, is `metres` big, and needs pixels `before` and `after` it. */
export function warpFor(items, scales) {
  partTwins(items);
  const axes = [0, 1].map((n) => new Axis(items.map(({ at }) => at[n]), scales[n]));
  const sides = (a, b) => axes.map((axis, n) => {
    const [first, second] = a.at[n] <= b.at[n] ? [a, b] : [b, a];
    const [low, high] = [first.at[n], second.at[n]];
    const lack = first.after[n] + second.before[n] - axis.between(low, high);
    return { axis, low, high, lack, isApart: high > low && high - low >= (a.metres[n] + b.metres[n]) / 2 - NUDGE };
  });
  const overlap = (both) => both.every(({ lack }) => lack > 0.01);
  const pairs = items.flatMap((a, index) => items.slice(index + 1).filter((b) => overlap(sides(a, b)))
    .map((b) => [a, b, Math.hypot(a.at[0] - b.at[0], a.at[1] - b.at[1])]));
  for (const [a, b] of pairs.sort((one, other) => one[2] - other[2])) {
    const both = sides(a, b);
    if (!overlap(both)) continue;
    const apart = both.filter(({ isApart }) => isApart).sort((one, other) => one.lack - other.lack);
    const { axis, low, high, lack } = apart[0] ?? both.sort((x, y) => y.high - y.low - (x.high - x.low))[0];
    axis.stretch(low, high, lack);
  }
  return axes;
}

/** Things at one position, or at none that is known, are set out in rows. */
function partTwins(items) {
  for (const twins of Map.groupBy(items, ({ at }) => String(at)).values()) {
    const columns = Math.ceil(Math.sqrt(twins.length));
    twins.forEach((item, n) => {
      item.at = [item.at[0] + (n % columns) * NUDGE, item.at[1] + Math.floor(n / columns) * NUDGE];
    });
  }
}

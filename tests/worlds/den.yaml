# A den with a television and a corner to make a snack in.
robot: {at: den}
things:
  den: {kind: den, place: true}
  me: {kind: person, fixed: true, at: den}
  table: {kind: table, fixed: true, at: den}
  sofa: {kind: sofa, fixed: true, at: den}
  bin: {kind: waste basket, fixed: true, container: true, at: den}
  sink: {kind: sink, fixed: true, container: true, at: den}
  tap: {kind: tap, fixed: true, powered: false, at: den}
  oven: {kind: microwave, fixed: true, container: true, open: false, powered: false, at: den}
  telly: {kind: television, fixed: true, powered: false, at: den, measures: {channel: 2, loudness: 5}}
  deck: {kind: dvd player, fixed: true, container: true, powered: false, at: den}
  disc: {kind: dvd, on: sofa}
  wrapper: {kind: wrapper, on: sofa}
  tub: {kind: ice cream, on: table}
  oats: {kind: cereal, on: table}
  syrup: {kind: syrup, on: table}
  bowl: {kind: bowl, container: true, on: table}
  mug: {kind: mug, container: true, contains: cocoa, on: table}
  spoon: {kind: spoon, on: table}
  plate: {kind: plate, on: table}
  bun: {kind: bun, on: table}

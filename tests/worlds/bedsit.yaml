# One room with several things of a kind, as a kitchen has.
robot: {at: room}
things:
  room: {kind: kitchen, place: true, position: [0, 0, 0]}
  north: {kind: counter, fixed: true, at: room, position: [2.5, 0, 0.9], extent: [0.6, 2.0, 0.04]}
  south: {kind: counter, fixed: true, at: room, position: [-2.5, 0, 0.9], extent: [0.6, 2.0, 0.04]}
  table: {kind: dining table, fixed: true, at: room, position: [0, -2.2, 0.75]}
  armchair: {kind: armchair, fixed: true, at: room, position: [-2, -2.4, 0.4]}
  sink: {kind: sink, fixed: true, container: true, at: room, position: [2.5, 0.6, 0.9]}
  tap: {kind: tap, fixed: true, powered: false, at: room, position: [2.7, 0.6, 1.1]}
  oven: {kind: microwave, fixed: true, container: true, open: false, powered: false, at: room, position: [-2.5, 0.6, 1.05]}
  fridge: {kind: fridge, fixed: true, container: true, open: false, at: room, position: [0, 2.6, 0.9]}
  low: {kind: cupboard, fixed: true, container: true, open: false, at: room, position: [2.5, 0.6, 0.3]}
  high: {kind: cupboard, fixed: true, container: true, open: false, at: room, position: [-2.5, 0.6, 1.8]}
  pear1: {kind: pear, on: north, position: [2.5, -0.8, 0.94]}
  pear2: {kind: pear, on: south, position: [-2.5, -0.6, 0.94]}
  leek1: {kind: leek, on: table}
  leek2: {kind: leek, on: table}
  mug1: {kind: mug, container: true, contains: tea, on: table}
  mug2: {kind: mug, container: true, on: table}
  pot: {kind: pot, container: true, on: north, position: [2.5, -0.3, 0.96]}
  pan: {kind: pan, container: true, in: high}
  fork1: {kind: fork, on: north, position: [2.4, -0.6, 0.94]}
  fork2: {kind: fork, on: south, position: [-2.4, -0.2, 0.94]}
  wallet: {kind: wallet, on: armchair}

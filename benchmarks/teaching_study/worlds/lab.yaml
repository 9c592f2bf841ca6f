# A fixed arm at a laboratory bench.
things:
  bench: {kind: bench, fixed: true}
  rack: {kind: rack, fixed: true, on: bench}
  cooler: {kind: cooler, fixed: true, container: true, on: bench}
  basin: {kind: basin, fixed: true, container: true, on: bench}
  waste: {kind: waste bin, fixed: true, container: true}
  freezer: {kind: freezer, fixed: true, container: true, open: false}
  shaker: {kind: shaker, fixed: true, powered: false, on: bench}
  light: {kind: light, fixed: true, powered: true}
  button: {kind: button, fixed: true, on: bench}
  yellow: {kind: tube, color: yellow, on: bench}
  purple: {kind: tube, color: purple, on: bench}
  pipette: {kind: pipette, on: bench}
  glove: {kind: glove, on: bench}
  beaker: {kind: beaker, on: bench}
  flask: {kind: flask, on: bench}
  me: {kind: person, fixed: true}

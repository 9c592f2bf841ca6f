robot: {at: porch}
things:
  porch: {kind: porch, place: true}
  gong: {kind: bell, fixed: true, at: porch}
  bench: {kind: bench, fixed: true, at: porch}
  pantry: {kind: pantry, place: true}
  worktop: {kind: counter, fixed: true, at: pantry}
  crate: {kind: crate, container: true, fixed: true, at: pantry}
  chest: {kind: chest, container: true, open: false, fixed: true, at: pantry}
  stove: {kind: heater, powered: false, fixed: true, at: pantry}
  cheese: {kind: cheese, in: chest}
  basket: {kind: basket, container: true, on: worktop}
  shears: {kind: razor, in: basket}
  pear: {kind: pear, color: green, on: worktop}
  study: {kind: study, place: true}
  me: {kind: person, fixed: true, at: study}
  desk: {kind: desk, fixed: true, at: study}
  drawer: {kind: drawer, container: true, open: true, fixed: true, at: study}
  jug: {kind: jug, on: desk}
  lamp: {kind: lamp, powered: true, fixed: true, at: study}

# A mobile robot in a flat.
robot: {at: kitchen}
things:
  kitchen: {kind: kitchen, place: true}
  lounge: {kind: living room, place: true}
  counter: {kind: counter, fixed: true, at: kitchen}
  sink: {kind: sink, fixed: true, container: true, at: kitchen}
  washer: {kind: dishwasher, fixed: true, container: true, open: false, powered: false, at: kitchen}
  fridge: {kind: fridge, fixed: true, container: true, open: false, at: kitchen}
  bin: {kind: bin, fixed: true, container: true, at: kitchen}
  kettle: {kind: kettle, fixed: true, powered: false, on: counter}
  table: {kind: table, fixed: true, at: lounge}
  basket: {kind: basket, fixed: true, container: true, at: lounge}
  radio: {kind: radio, fixed: true, powered: true, at: lounge}
  lamp: {kind: lamp, fixed: true, powered: false, at: lounge}
  red: {kind: mug, color: red, on: table}
  blue: {kind: mug, color: blue, on: table}
  spoon: {kind: spoon, on: counter}
  napkin: {kind: napkin, on: counter}
  apple: {kind: apple, on: counter}
  pear: {kind: pear, on: counter}
  juice: {kind: juice, in: fridge}
  milk: {kind: milk, in: fridge}
  me: {kind: person, fixed: true, at: lounge}

# A mobile robot with one arm, in a small house.
suggestions:
  - bring me the juice
  - heat the milk and bring it to me
  - put the dirty cup in the sink and turn off the radio
  - whenever the fridge is open, close it
  - clear the table
robot: {at: hall}
things:
  hall: {kind: hall, name: hallway, place: true}
  bell: {kind: bell, fixed: true, at: hall, extent: [0.1, 0.1, 0.1]}
  shelf: {kind: shelf, fixed: true, at: hall, extent: [0.4, 1, 0.04]}
  key: {kind: key, on: shelf, weight: 0.02}

  kitchen: {kind: kitchen, place: true}
  counter: {kind: counter, fixed: true, at: kitchen}
  sink: {kind: sink, container: true, fixed: true, at: kitchen, extent: [0.45, 0.6, 0.2]}
  bin: {kind: bin, container: true, fixed: true, at: kitchen, extent: [0.35, 0.35, 0.5]}
  fridge: {kind: fridge, container: true, open: false, fixed: true, at: kitchen, extent: [0.6, 0.6, 1.6]}
  cupboard: {kind: cupboard, container: true, open: false, fixed: true, at: kitchen, extent: [0.5, 0.8, 0.7]}
  kettle: {kind: kettle, powered: false, fixed: true, on: counter, extent: [0.16, 0.16, 0.2]}
  banana: {kind: banana, color: yellow, on: counter, extent: [0.16, 0.04, 0.04]}
  juice: {kind: juice, is: cold, in: fridge, extent: [0.06, 0.06, 0.18], weight: 1}
  milk: {kind: milk, is: cold, in: fridge, extent: [0.06, 0.06, 0.18], weight: 1}
  green_cup: {kind: cup, container: true, color: green, is: clean, in: cupboard, extent: [0.07, 0.07, 0.09]}
  tap: {kind: tap, powered: false, fixed: true, at: kitchen, extent: [0.05, 0.05, 0.3]}
  microwave: {kind: microwave, container: true, open: false, powered: false, fixed: true, at: kitchen, extent: [0.4, 0.5, 0.3]}
  knife: {kind: knife, in: cupboard, extent: [0.2, 0.02, 0.02]}
  sponge: {kind: sponge, in: cupboard, extent: [0.1, 0.06, 0.03]}

  lounge: {kind: lounge, name: living room, place: true}
  me: {kind: person, fixed: true, at: lounge}
  table: {kind: table, fixed: true, at: lounge}
  sofa: {kind: sofa, fixed: true, at: lounge, extent: [0.9, 1.8, 0.4]}
  lamp: {kind: lamp, powered: false, fixed: true, at: lounge, extent: [0.3, 0.3, 1.4]}
  radio: {kind: radio, powered: true, fixed: true, at: lounge, extent: [0.15, 0.3, 0.15]}
  red_cup: {kind: cup, container: true, color: red, is: dirty, on: table, extent: [0.07, 0.07, 0.09]}
  bowl: {kind: bowl, is: dirty, container: true, on: table}
  book: {kind: book, on: sofa, extent: [0.2, 0.14, 0.03], weight: 0.4}

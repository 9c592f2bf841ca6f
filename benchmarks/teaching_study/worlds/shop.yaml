# A fixed arm behind a shop counter.
things:
  counter: {kind: counter, fixed: true}
  shelf: {kind: shelf, fixed: true}
  bag: {kind: bag, fixed: true, container: true, on: counter}
  box: {kind: box, fixed: true, container: true, on: counter}
  basket: {kind: basket, fixed: true, container: true, on: counter}
  cabinet: {kind: cabinet, fixed: true, container: true, open: false}
  bell: {kind: bell, fixed: true, on: counter}
  sign: {kind: sign, fixed: true, powered: false}
  printer: {kind: printer, fixed: true, powered: true, on: counter}
  green: {kind: book, color: green, on: shelf}
  black: {kind: book, color: black, on: shelf}
  receipt: {kind: receipt, on: counter}
  card: {kind: card, on: counter}
  flyer: {kind: flyer, on: counter}
  pen: {kind: pen, on: counter}
  me: {kind: person, fixed: true}

# The Tower of Hanoi, with three cubes on three pads.
things:
  table: {kind: table, fixed: true, position: [0.5, 0, -0.02], extent: [0.8, 1.1, 0.04]}
  white: {kind: pad, color: white, fixed: true, on: table, position: [0.5, -0.2, 0.005], extent: [0.1, 0.1, 0.01]}
  grey:  {kind: pad, color: grey, fixed: true, on: table, position: [0.5, 0, 0.005], extent: [0.1, 0.1, 0.01]}
  black: {kind: pad, color: black, fixed: true, on: table, position: [0.5, 0.2, 0.005], extent: [0.1, 0.1, 0.01]}
  red:   {kind: cube, color: red, on: white, extent: [0.06, 0.06, 0.04]}
  green: {kind: cube, color: green, on: red, extent: [0.05, 0.05, 0.04]}
  blue:  {kind: cube, color: blue, on: green, extent: [0.04, 0.04, 0.04]}

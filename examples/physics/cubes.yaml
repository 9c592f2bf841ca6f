# Four cubes and a shallow box.
things:
  table: {kind: table, fixed: true, position: [0.5, 0, -0.02], extent: [0.8, 1.1, 0.04]}
  box:   {kind: box, container: true, weight: 0.3, on: table, position: [0.5, 0.35, 0.03], extent: [0.24, 0.24, 0.06]}
  red:   {kind: cube, color: red, on: table, position: [0.42, 0.1, 0.02]}
  green: {kind: cube, color: green, on: table, position: [0.6, 0, 0.02]}
  blue:  {kind: cube, color: blue, on: table, position: [0.4, -0.25, 0.02]}
  pink:  {kind: cube, color: pink, on: table, position: [0.6, -0.3, 0.02]}

# An arm at a table, with blocks to stack and two things to put them in.
suggestions:
  - put the red block in the bin
  - stack the blue block on the green one
  - put the block in the box
  - tidy up
things:
  table:
    kind: table
    fixed: true
    position: [0.45, 0, -0.025]
    extent: [0.7, 1.1, 0.05]
  bin: {kind: bin, container: true, fixed: true, on: table, position: [0.4, 0.36, 0.04], extent: [0.24, 0.22, 0.08]}
  box: {kind: box, container: true, fixed: true, on: table, position: [0.4, -0.36, 0.04], extent: [0.24, 0.22, 0.08]}
  red_block: {kind: block, color: red, on: table, position: [0.36, 0.12, 0.02]}
  green_block: {kind: block, color: green, on: table, position: [0.56, 0, 0.02]}
  blue_block: {kind: block, color: blue, on: table, position: [0.38, -0.12, 0.02]}

# Lingua's block sorting (section 6.2): a mat between a bin and a box. "Home" is the mat, as in the paper.
# Everything is within the reach of a Franka arm that stands at the origin.
suggestions:
  - put the block away
  - "/add blue_block {kind: block, color: blue, on: table}"
  - whenever you see a block on the table put it away
things:
  table: {kind: table, name: [mat, home], fixed: true, position: [0.46, 0, -0.01], extent: [0.3, 0.34, 0.02]}
  bin: {kind: bin, container: true, fixed: true, position: [0.42, 0.3, 0.03], extent: [0.2, 0.2, 0.06]}
  box: {kind: box, container: true, fixed: true, position: [0.42, -0.3, 0.03], extent: [0.2, 0.2, 0.06]}
  red_block: {kind: block, color: red, on: table, position: [0.5, 0.06, 0.02]}

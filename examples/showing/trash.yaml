# A fixed arm, a bin with a loose lid, and an empty carton.
things:
  table: {kind: table, fixed: true, position: [0.5, 0, -0.02], extent: [0.9, 1.2, 0.04]}
  bin:   {kind: bin, marker: 1, fixed: true, container: true, on: table, position: [0.45, 0.3, 0.1], extent: [0.2, 0.2, 0.2]}
  lid:   {kind: lid, marker: 2, on: table, position: [0.75, 0.3, 0.01], extent: [0.2, 0.2, 0.02]}
  trash: {kind: trash, marker: 3, on: table, position: [0.45, -0.2, 0.05], extent: [0.05, 0.05, 0.1]}

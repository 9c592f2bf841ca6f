# Boxes of parts arrive on a belt. The small ones belong on the tray and the large ones in the crate, however full.
things:
  table: {kind: table, fixed: true, position: [0.5, 0, -0.02], extent: [0.9, 1.2, 0.04]}
  belt: {kind: belt, fixed: true, on: table, position: [0.3, 0, 0.01], extent: [0.2, 0.4, 0.02]}
  tray: {kind: tray, fixed: true, on: table, position: [0.65, 0.3, 0.01], extent: [0.25, 0.25, 0.02]}
  crate: {kind: crate, fixed: true, container: true, on: table, position: [0.65, -0.3, 0.05], extent: [0.25, 0.25, 0.1]}
  box: {kind: box, weight: 0.8, on: belt, position: [0.3, 0, 0.04], extent: [0.04, 0.09, 0.04]}

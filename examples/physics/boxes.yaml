# Boxes that look alike arrive on a belt. The light ones belong on the tray, and the heavy ones in the crate.
things:
  table: {kind: table, fixed: true, position: [0.5, 0, -0.02], extent: [0.8, 1.1, 0.04]}
  belt:  {kind: belt, color: grey, fixed: true, on: table, position: [0.38, 0, 0.01], extent: [0.16, 0.36, 0.02]}
  tray:  {kind: tray, color: white, fixed: true, on: table, position: [0.58, 0.3, 0.01], extent: [0.2, 0.2, 0.02]}
  crate: {kind: crate, fixed: true, container: true, on: table, position: [0.58, -0.3, 0.04], extent: [0.22, 0.24, 0.08]}
  box:   {kind: box, weight: 0.3, on: belt, position: [0.38, 0, 0.04], extent: [0.05, 0.09, 0.04]}

# A fixed arm, and cubes that differ in colour, size and position.
things:
  top: {kind: worktop, fixed: true, position: [0.5, 0, -0.02], extent: [1, 1.4, 0.04]}
  tub: {kind: tub, fixed: true, container: true, on: top, position: [0.25, 0.5, 0.05], extent: [0.22, 0.22, 0.1]}
  pail: {kind: pail, fixed: true, container: true, on: top, position: [0.25, -0.5, 0.05], extent: [0.22, 0.22, 0.1]}
  mat: {kind: coaster, on: top, position: [0.6, 0, 0.005], extent: [0.12, 0.12, 0.01]}
  cone: {kind: cone, color: orange, on: top, position: [0.9, 0.55, 0.03], extent: [0.05, 0.05, 0.06]}
  black: {kind: cube, color: black, on: top, position: [0.6, -0.11, 0.02], extent: [0.04, 0.04, 0.04]}
  white: {kind: cube, color: white, on: top, position: [0.85, 0.4, 0.015], extent: [0.03, 0.03, 0.03]}
  giant: {kind: cube, color: white, is: [wooden], on: top, position: [0.3, 0.2, 0.04], extent: [0.08, 0.08, 0.08]}

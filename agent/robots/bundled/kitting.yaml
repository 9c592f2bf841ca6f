# A kitting bench: parts on the table, a rack with cells, a mat to lay things out on, and a pile of spacers.
suggestions:
  - put the vials in slots A1 to A3
  - put the gear in the far left corner of the mat
  - move it 3 cm to the right
  - line up the bolts on the mat by size, 2 cm apart
  - how many slots are free?
things:
  bench:  {kind: bench, fixed: true, position: [0.5, 0, -0.02], extent: [0.9, 1.3, 0.04]}
  rack:   {kind: rack, fixed: true, grid: [3, 4], on: bench, position: [0.6, 0.35, 0.01], extent: [0.18, 0.24, 0.02]}
  mat:    {kind: mat, fixed: true, on: bench, position: [0.6, -0.3, 0.005], extent: [0.3, 0.4, 0.01]}
  cap:    {kind: cap, color: black, on: rack, position: [0.54, 0.26, 0.03], extent: [0.03, 0.03, 0.02]}
  vial1:  {kind: vial, color: red, on: bench, position: [0.25, 0.45, 0.03], extent: [0.03, 0.03, 0.06]}
  vial2:  {kind: vial, color: green, on: bench, position: [0.25, 0.35, 0.03], extent: [0.03, 0.03, 0.06]}
  vial3:  {kind: vial, color: blue, on: bench, position: [0.25, 0.25, 0.03], extent: [0.03, 0.03, 0.06]}
  gear:   {kind: gear, weight: 0.3, on: bench, position: [0.3, 0.05, 0.01], extent: [0.06, 0.06, 0.02]}
  bolt1:  {kind: bolt, weight: 0.05, on: bench, position: [0.25, -0.15, 0.015], extent: [0.03, 0.03, 0.03]}
  bolt2:  {kind: bolt, weight: 0.09, on: bench, position: [0.2, -0.3, 0.02], extent: [0.04, 0.04, 0.04]}
  bolt3:  {kind: bolt, weight: 0.02, on: bench, position: [0.3, -0.45, 0.01], extent: [0.02, 0.02, 0.02]}
  spacer1: {kind: spacer, color: white, on: bench, position: [0.65, 0.05, 0.01], extent: [0.05, 0.05, 0.02]}
  spacer2: {kind: spacer, color: white, on: spacer1, position: [0.65, 0.05, 0.03], extent: [0.05, 0.05, 0.02]}
  spacer3: {kind: spacer, color: yellow, on: spacer2, position: [0.65, 0.05, 0.05], extent: [0.05, 0.05, 0.02]}

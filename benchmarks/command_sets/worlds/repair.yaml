# A fixed arm at an electronics repair bench. Model-written.
things:
  me:           {kind: person, fixed: true}
  omar:         {kind: person, name: Omar, fixed: true}
  bench:        {kind: bench, fixed: true}
  mat:          {kind: mat, fixed: true}
  stand:        {kind: stand, fixed: true}
  bin_3:        {kind: bin, name: bin three, fixed: true, container: true}
  bin_4:        {kind: bin, name: bin four, fixed: true, container: true}
  carton:       {kind: carton, fixed: true, container: true}
  toolbox:      {kind: toolbox, fixed: true, container: true, open: false}
  top_drawer:   {kind: drawer, name: top drawer, fixed: true, container: true, open: true}
  low_drawer:   {kind: drawer, name: bottom drawer, fixed: true, container: true, open: false}
  charger:      {kind: charger, fixed: true, powered: true}
  fan:          {kind: fan, fixed: true, powered: true}
  grinder:      {kind: grinder, fixed: true, powered: false}
  lamp:         {kind: lamp, fixed: true, powered: false}
  button:       {kind: button, color: green, fixed: true}
  f1:           {kind: fuse, in: bin_3}
  f2:           {kind: fuse, in: bin_3}
  f3:           {kind: fuse, in: bin_3}
  f4:           {kind: fuse, in: bin_3}
  c1:           {kind: clip, in: bin_4}
  c2:           {kind: clip, in: bin_4}
  c3:           {kind: clip, in: bin_4}
  black_phone:  {kind: phone, color: black, is: [broken], weight: 0.2, on: mat}
  white_phone:  {kind: phone, color: white, weight: 0.15, on: stand}
  red_cable:    {kind: cable, color: red, size: large, is: [new], on: bench}
  yellow_cable: {kind: cable, color: yellow, size: small, is: [damaged], on: bench}
  grey_cable:   {kind: cable, color: grey, size: small, is: [new], in: top_drawer}
  battery:      {kind: battery, is: [hot], on: mat}
  screwdriver:  {kind: screwdriver, on: bench}
  hammer:       {kind: hammer, in: toolbox}
  tape:         {kind: tape, in: low_drawer}

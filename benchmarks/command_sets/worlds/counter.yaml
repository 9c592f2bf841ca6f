# A fixed arm behind a bakery counter. Model-written.
things:
  me:          {kind: person, fixed: true}
  counter:     {kind: counter, fixed: true}
  rack:        {kind: rack, fixed: true}
  board:       {kind: board, fixed: true}
  shelf_1:     {kind: shelf, name: shelf one, fixed: true}
  shelf_2:     {kind: shelf, name: shelf two, fixed: true}
  basket:      {kind: basket, fixed: true, container: true}
  bag:         {kind: bag, fixed: true, container: true}
  bin:         {kind: bin, fixed: true, container: true}
  fridge:      {kind: fridge, fixed: true, container: true, open: false}
  drawer:      {kind: drawer, fixed: true, container: true, open: false}
  cabinet:     {kind: cabinet, fixed: true, container: true, open: true}
  mixer:       {kind: mixer, fixed: true, powered: false}
  oven:        {kind: oven, fixed: true, powered: true}
  light:       {kind: light, fixed: true, powered: false}
  bell:        {kind: bell, fixed: true}
  r1:          {kind: roll, on: rack}
  r2:          {kind: roll, on: rack}
  r3:          {kind: roll, on: rack}
  r4:          {kind: roll, on: rack}
  r5:          {kind: roll, on: rack}
  m1:          {kind: muffin, on: shelf_1}
  m2:          {kind: muffin, on: shelf_1}
  white_loaf:  {kind: loaf, color: white, size: large, is: [fresh], weight: 0.8, on: shelf_2}
  brown_loaf:  {kind: loaf, color: brown, size: small, is: [stale], weight: 0.4, on: shelf_2}
  red_bowl:    {kind: bowl, color: red, is: [dirty], material: plastic, on: counter}
  blue_bowl:   {kind: bowl, color: blue, is: [clean], material: glass, on: counter}
  green_bowl:  {kind: bowl, color: green, is: [clean], material: plastic, in: cabinet}
  knife:       {kind: knife, is: [sharp], on: board}
  spoon:       {kind: spoon, on: counter}
  butter:      {kind: butter, in: fridge}
  egg:         {kind: egg, in: fridge}
  whisk:       {kind: whisk, in: drawer}

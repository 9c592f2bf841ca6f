# Model-written without sight of the grammar. A fixed arm at a tailor's bench.
things:
  me:           {kind: person, fixed: true}
  bench:        {kind: bench, fixed: true}
  shelf:        {kind: shelf, fixed: true}
  mat:          {kind: mat, fixed: true}
  rack_1:       {kind: rack, name: rack one, fixed: true}
  rack_4:       {kind: rack, name: rack four, fixed: true}
  tin:          {kind: tin, fixed: true, container: true}
  jar:          {kind: jar, fixed: true, container: true}
  basket:       {kind: basket, fixed: true, container: true}
  bin:          {kind: bin, fixed: true, container: true}
  drawer:       {kind: drawer, fixed: true, container: true, open: false}
  chest:        {kind: chest, fixed: true, container: true, open: false}
  cupboard:     {kind: cupboard, fixed: true, container: true, open: true}
  iron:         {kind: iron, fixed: true, powered: false}
  steamer:      {kind: steamer, fixed: true, powered: false}
  lamp:         {kind: lamp, fixed: true, powered: true}
  fan:          {kind: fan, fixed: true, powered: true}
  bell:         {kind: bell, fixed: true}
  buzzer:       {kind: buzzer, fixed: true}
  p1:           {kind: pin, on: bench}
  p2:           {kind: pin, on: bench}
  p3:           {kind: pin, on: bench}
  p4:           {kind: pin, on: bench}
  p5:           {kind: pin, on: bench}
  p6:           {kind: pin, on: bench}
  t1:           {kind: thimble, on: shelf}
  t2:           {kind: thimble, on: shelf}
  red_spool:    {kind: spool, color: red, size: large, weight: 0.4, on: bench}
  green_spool:  {kind: spool, color: green, size: small, weight: 0.1, on: bench}
  black_spool:  {kind: spool, color: black, size: small, weight: 0.2, on: shelf}
  yellow_scarf: {kind: scarf, color: yellow, material: silk, on: mat}
  grey_scarf:   {kind: scarf, color: grey, material: wool, is: [torn], on: mat}
  white_dish:   {kind: dish, color: white, on: bench}
  brown_dish:   {kind: dish, color: brown, on: shelf}
  chalk:        {kind: chalk, on: white_dish}
  ruler:        {kind: ruler, on: rack_1}
  biscuit:      {kind: biscuit, on: shelf}
  zipper:       {kind: zipper, in: basket}
  needle:       {kind: needle, in: drawer}
  buckle:       {kind: buckle, material: brass, in: chest}
  ribbon:       {kind: ribbon, in: cupboard}

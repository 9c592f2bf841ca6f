# A mobile robot on a small farm. Model-written.
robot: {at: yard}
things:
  yard:       {kind: yard, place: true}
  barn:       {kind: barn, place: true}
  shed:       {kind: shed, place: true}
  greenhouse: {kind: greenhouse, place: true}
  me:         {kind: person, fixed: true, at: yard}
  tomas:      {kind: person, name: Tomas, fixed: true, at: barn}
  gate:       {kind: gate, fixed: true, open: false, at: yard}
  cart:       {kind: cart, fixed: true, container: true, at: yard}
  bench:      {kind: bench, fixed: true, at: yard}
  bell:       {kind: bell, fixed: true, at: yard}
  trough:     {kind: trough, fixed: true, container: true, at: barn}
  shelf:      {kind: shelf, fixed: true, at: barn}
  freezer:    {kind: freezer, fixed: true, container: true, open: false, at: barn}
  barn_light: {kind: light, fixed: true, powered: true, at: barn}
  barn_hatch: {kind: hatch, fixed: true, open: false, at: barn}
  workbench:  {kind: workbench, fixed: true, at: shed}
  cabinet:    {kind: cabinet, fixed: true, container: true, open: false, at: shed}
  shed_light: {kind: light, fixed: true, powered: false, at: shed}
  generator:  {kind: generator, fixed: true, powered: false, at: shed}
  table:      {kind: table, fixed: true, at: greenhouse}
  pump:       {kind: pump, fixed: true, powered: true, at: greenhouse}
  heater:     {kind: heater, fixed: true, powered: false, at: greenhouse}
  green_hatch: {kind: hatch, fixed: true, open: true, at: greenhouse}
  e1:         {kind: egg, on: shelf}
  e2:         {kind: egg, on: shelf}
  e3:         {kind: egg, on: shelf}
  e4:         {kind: egg, on: shelf}
  red_tomato: {kind: tomato, color: red, is: [ripe], on: table}
  green_tomato: {kind: tomato, color: green, on: table}
  yellow_tomato: {kind: tomato, color: yellow, is: [rotten], on: table}
  black_bucket: {kind: bucket, color: black, is: [full], weight: 4, on: workbench}
  white_bucket: {kind: bucket, color: white, is: [empty], weight: 0.5, on: bench}
  axe:        {kind: axe, is: [sharp], on: workbench}
  rope:       {kind: rope, on: bench}
  poison:     {kind: poison, in: cabinet}
  torch:      {kind: torch, in: cabinet}
  fish:       {kind: fish, in: freezer}

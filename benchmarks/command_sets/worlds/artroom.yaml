# A fixed arm in a school art room. Model-written.
things:
  me:           {kind: person, fixed: true}
  lily:         {kind: person, name: Lily, fixed: true}
  table:        {kind: table, fixed: true}
  ledge:        {kind: ledge, fixed: true}
  red_tray:     {kind: tray, color: red, fixed: true}
  blue_tray:    {kind: tray, color: blue, fixed: true}
  tub:          {kind: tub, fixed: true, container: true}
  sink:         {kind: sink, fixed: true, container: true}
  box_2:        {kind: box, name: box two, fixed: true, container: true}
  box_6:        {kind: box, name: box six, fixed: true, container: true}
  cupboard:     {kind: cupboard, fixed: true, container: true, open: false}
  case:         {kind: case, fixed: true, container: true, open: true}
  kiln:         {kind: kiln, fixed: true, powered: false}
  dryer:        {kind: dryer, fixed: true, powered: false}
  projector:    {kind: projector, fixed: true, powered: true}
  bell:         {kind: bell, fixed: true}
  b1:           {kind: bead, in: box_2}
  b2:           {kind: bead, in: box_2}
  b3:           {kind: bead, in: box_2}
  b4:           {kind: bead, in: box_2}
  red_crayon:   {kind: crayon, color: red, on: blue_tray}
  green_crayon: {kind: crayon, color: green, is: [broken], on: blue_tray}
  blue_crayon:  {kind: crayon, color: blue, on: red_tray}
  big_brush:    {kind: brush, size: large, is: [wet], on: table}
  small_brush:  {kind: brush, size: small, is: [dry], on: table}
  white_plate:  {kind: plate, color: white, on: table}
  black_plate:  {kind: plate, color: black, on: ledge}
  sponge:       {kind: sponge, on: white_plate}
  vase:         {kind: vase, is: [fragile], material: clay, on: ledge}
  scissors:     {kind: scissors, is: [sharp], in: case}
  glue:         {kind: glue, in: cupboard}
  ruler:        {kind: ruler, in: cupboard}

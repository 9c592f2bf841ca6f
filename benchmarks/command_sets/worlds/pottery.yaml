# Model-written without sight of the grammar. A fixed arm in a pottery studio.
things:
  me:           {kind: person, fixed: true}
  table:        {kind: table, fixed: true}
  shelf:        {kind: shelf, fixed: true}
  stand_2:      {kind: stand, name: stand two, fixed: true}
  stand_3:      {kind: stand, name: stand three, fixed: true}
  tub:          {kind: tub, fixed: true, container: true}
  carton:       {kind: carton, fixed: true, container: true}
  basket:       {kind: basket, fixed: true, container: true}
  bin:          {kind: bin, fixed: true, container: true}
  drawer:       {kind: drawer, fixed: true, container: true, open: false}
  locker:       {kind: locker, fixed: true, container: true, open: false}
  cabinet:      {kind: cabinet, fixed: true, container: true, open: true}
  kiln:         {kind: kiln, fixed: true, powered: false}
  fan:          {kind: fan, fixed: true, powered: false}
  lamp:         {kind: lamp, fixed: true, powered: true}
  radio:        {kind: radio, fixed: true, powered: true}
  bell:         {kind: bell, fixed: true}
  b1:           {kind: bead, on: table}
  b2:           {kind: bead, on: table}
  b3:           {kind: bead, on: table}
  b4:           {kind: bead, on: table}
  b5:           {kind: bead, on: table}
  c1:           {kind: cork, on: shelf}
  c2:           {kind: cork, on: shelf}
  red_vase:     {kind: vase, color: red, size: large, weight: 1.2, on: shelf}
  white_vase:   {kind: vase, color: white, size: small, is: [chipped], weight: 0.3, on: table}
  blue_vase:    {kind: vase, color: blue, size: small, weight: 0.6, on: table}
  wet_brush:    {kind: brush, is: [wet], on: table}
  dry_brush:    {kind: brush, is: [dry], on: shelf}
  green_saucer: {kind: saucer, color: green, on: table}
  black_saucer: {kind: saucer, color: black, on: shelf}
  candle:       {kind: candle, on: green_saucer}
  pencil:       {kind: pencil, on: stand_2}
  banana:       {kind: banana, on: table}
  sponge:       {kind: sponge, in: tub}
  knife:        {kind: knife, in: drawer}
  ring:         {kind: ring, material: silver, in: locker}

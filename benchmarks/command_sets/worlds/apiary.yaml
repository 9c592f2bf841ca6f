# Model-written without sight of the grammar. A fixed arm at a beekeeper's packing bench.
things:
  me:           {kind: person, fixed: true}
  bench:        {kind: bench, fixed: true}
  shelf:        {kind: shelf, fixed: true}
  rack:         {kind: rack, fixed: true}
  tray_1:       {kind: tray, name: tray one, fixed: true}
  tray_4:       {kind: tray, name: tray four, fixed: true}
  crate:        {kind: crate, fixed: true, container: true}
  bucket:       {kind: bucket, fixed: true, container: true}
  box:          {kind: box, fixed: true, container: true}
  bin:          {kind: bin, fixed: true, container: true}
  drawer:       {kind: drawer, fixed: true, container: true, open: false}
  cupboard:     {kind: cupboard, fixed: true, container: true, open: false}
  chest:        {kind: chest, fixed: true, container: true, open: true}
  heater:       {kind: heater, fixed: true, powered: true}
  fan:          {kind: fan, fixed: true, powered: true}
  lamp:         {kind: lamp, fixed: true, powered: false}
  mixer:        {kind: mixer, fixed: true, powered: false}
  buzzer:       {kind: buzzer, fixed: true}
  l1:           {kind: lid, on: bench}
  l2:           {kind: lid, on: bench}
  l3:           {kind: lid, on: bench}
  l4:           {kind: lid, on: bench}
  l5:           {kind: lid, on: bench}
  p1:           {kind: peg, on: rack}
  p2:           {kind: peg, on: rack}
  c1:           {kind: candle, in: box}
  c2:           {kind: candle, in: box}
  c3:           {kind: candle, in: box}
  red_jar:      {kind: jar, color: red, size: large, is: [full], weight: 0.9, on: shelf}
  blue_jar:     {kind: jar, color: blue, size: small, is: [full], weight: 0.4, on: bench}
  green_jar:    {kind: jar, color: green, size: small, is: [empty], weight: 0.15, on: bench}
  white_plate:  {kind: plate, color: white, on: bench}
  black_plate:  {kind: plate, color: black, on: shelf}
  wood_spoon:   {kind: spoon, material: wood, on: white_plate}
  steel_spoon:  {kind: spoon, material: steel, on: rack}
  yellow_cloth: {kind: cloth, color: yellow, is: [dirty], on: bench}
  purple_cloth: {kind: cloth, color: purple, is: [clean], on: shelf}
  pear:         {kind: pear, on: shelf}
  marker:       {kind: marker, on: tray_1}
  funnel:       {kind: funnel, in: bucket}
  glove:        {kind: glove, in: chest}
  scraper:      {kind: scraper, in: drawer}
  stamp:        {kind: stamp, in: cupboard}

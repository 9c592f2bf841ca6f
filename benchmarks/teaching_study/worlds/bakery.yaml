# Model-written without sight of the grammar. A fixed arm at a bakery's packing bench.
things:
  me:       {kind: person, fixed: true}
  bench:    {kind: bench, fixed: true}
  shelf:    {kind: shelf, fixed: true}
  rack:     {kind: rack, fixed: true}
  tray:     {kind: tray, fixed: true}
  board:    {kind: board, fixed: true}
  box:      {kind: box, fixed: true, container: true}
  bag:      {kind: bag, fixed: true, container: true}
  sink:     {kind: sink, fixed: true, container: true}
  bucket:   {kind: bucket, fixed: true, container: true}
  bin:      {kind: bin, fixed: true, container: true}
  fridge:   {kind: fridge, fixed: true, container: true, open: false}
  hatch:    {kind: hatch, fixed: true, open: false}
  oven:     {kind: oven, fixed: true, powered: false}
  mixer:    {kind: mixer, fixed: true, powered: false}
  blender:  {kind: blender, fixed: true, powered: false}
  sign:     {kind: sign, fixed: true, powered: false}
  fan:      {kind: fan, fixed: true, powered: true}
  radio:    {kind: radio, fixed: true, powered: true}
  bell:     {kind: bell, fixed: true}
  buzzer:   {kind: buzzer, fixed: true}
  pink:     {kind: cake, color: pink, on: rack}
  yellow:   {kind: cake, color: yellow, on: rack}
  brown:    {kind: loaf, color: brown, on: rack}
  white:    {kind: loaf, color: white, on: rack}
  scone:    {kind: scone, on: rack}
  cookie:   {kind: cookie, on: rack}
  candle:   {kind: candle, on: shelf}
  sparkler: {kind: sparkler, on: shelf}
  napkin:   {kind: napkin, on: shelf}
  coupon:   {kind: coupon, on: shelf}
  jam:      {kind: jam, on: shelf}
  honey:    {kind: honey, on: shelf}
  whisk:    {kind: whisk, on: bench}
  spatula:  {kind: spatula, on: bench}
  knife:    {kind: knife, on: bench}
  fork:     {kind: fork, on: bench}
  spoon:    {kind: spoon, on: bench}
  cloth:    {kind: cloth, on: bench}
  butter:   {kind: butter, in: fridge}
  cream:    {kind: cream, in: fridge}

# Model-written without sight of the grammar.
# A fixed arm at a watchmaker's bench.
things:
  me:            {kind: person, fixed: true}
  bench:         {kind: bench, fixed: true}
  shelf:         {kind: shelf, fixed: true}
  mat:           {kind: mat, fixed: true}
  tray_2:        {kind: tray, name: tray two, fixed: true}
  tray_5:        {kind: tray, name: tray five, fixed: true}
  jar:           {kind: jar, fixed: true, container: true}
  box:           {kind: box, fixed: true, container: true}
  bowl:          {kind: bowl, fixed: true, container: true}
  bin:           {kind: bin, fixed: true, container: true}
  drawer_1:      {kind: drawer, name: drawer one, fixed: true, container: true, open: false}
  drawer_2:      {kind: drawer, name: drawer two, fixed: true, container: true, open: true}
  safe:          {kind: safe, fixed: true, container: true, open: false}
  lamp:          {kind: lamp, fixed: true, powered: true}
  radio:         {kind: radio, fixed: true, powered: true}
  lathe:         {kind: lathe, fixed: true, powered: false}
  fan:           {kind: fan, fixed: true, powered: false}
  bell:          {kind: bell, fixed: true}
  buzzer:        {kind: buzzer, fixed: true}
  g1:            {kind: gear, on: bench}
  g2:            {kind: gear, on: bench}
  g3:            {kind: gear, on: bench}
  g4:            {kind: gear, on: bench}
  g5:            {kind: gear, on: bench}
  p1:            {kind: pin, in: jar}
  p2:            {kind: pin, in: jar}
  red_watch:     {kind: watch, color: red, is: [broken], weight: 0.05, on: bench}
  blue_watch:    {kind: watch, color: blue, weight: 0.12, on: bench}
  black_watch:   {kind: watch, color: black, weight: 0.2, on: shelf}
  brown_strap:   {kind: strap, color: brown, material: leather, on: mat}
  grey_strap:    {kind: strap, color: grey, material: steel, on: mat}
  large_clock:   {kind: clock, size: large, on: shelf}
  small_clock:   {kind: clock, size: small, is: [dusty], on: shelf}
  white_dish:    {kind: dish, color: white, on: bench}
  green_dish:    {kind: dish, color: green, on: bench}
  coin:          {kind: coin, on: green_dish}
  screwdriver:   {kind: screwdriver, on: tray_2}
  brush:         {kind: brush, on: tray_5}
  sandwich:      {kind: sandwich, on: shelf}
  battery:       {kind: battery, in: drawer_1}
  cloth:         {kind: cloth, in: drawer_2}
  ring:          {kind: ring, material: gold, in: safe}

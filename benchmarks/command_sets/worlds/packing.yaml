# A fixed arm at a packing table. Model-written.
things:
  me:          {kind: person, fixed: true}
  table:       {kind: table, fixed: true}
  shelf:       {kind: shelf, fixed: true}
  tray_1:      {kind: tray, name: tray one, color: white, fixed: true}
  tray_2:      {kind: tray, name: tray two, color: black, fixed: true}
  box:         {kind: box, fixed: true, container: true}
  crate:       {kind: crate, fixed: true, container: true}
  bin:         {kind: bin, fixed: true, container: true}
  drawer:      {kind: drawer, fixed: true, container: true, open: false}
  safe:        {kind: safe, fixed: true, container: true, open: false}
  fan:         {kind: fan, fixed: true, powered: true}
  sealer:      {kind: sealer, fixed: true, powered: false}
  lamp:        {kind: lamp, fixed: true, powered: false}
  buzzer:      {kind: buzzer, fixed: true}
  s1:          {kind: screw, on: table}
  s2:          {kind: screw, on: table}
  s3:          {kind: screw, on: table}
  s4:          {kind: screw, on: table}
  w1:          {kind: washer, on: tray_1}
  w2:          {kind: washer, on: tray_1}
  red_jar:     {kind: jar, color: red, size: large, is: [full], weight: 0.9, on: shelf}
  green_jar:   {kind: jar, color: green, size: small, is: [empty, cracked], weight: 0.2, on: shelf}
  blue_jar:    {kind: jar, color: blue, size: small, is: [empty], weight: 0.3, on: table}
  plate:       {kind: plate, color: white, on: table}
  spare_plate: {kind: plate, color: yellow, on: shelf}
  biscuit:     {kind: biscuit, on: plate}
  pen:         {kind: pen, on: tray_2}
  scissors:    {kind: scissors, in: drawer}
  watch:       {kind: watch, material: gold, in: safe}

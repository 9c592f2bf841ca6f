# Model-written without sight of the grammar. A mobile robot in a sports club.
robot: {at: office}
things:
  office:      {kind: office, place: true}
  gym:         {kind: gym, place: true}
  canteen:     {kind: canteen, place: true}
  shed:        {kind: shed, place: true}
  me:          {kind: person, fixed: true, at: office}
  desk:        {kind: desk, fixed: true, at: office}
  drawer:      {kind: drawer, fixed: true, container: true, open: false, at: office}
  printer:     {kind: printer, fixed: true, powered: false, at: office}
  buzzer:      {kind: buzzer, fixed: true, at: office}
  bench:       {kind: bench, fixed: true, at: gym}
  crate:       {kind: crate, fixed: true, container: true, at: gym}
  locker:      {kind: locker, fixed: true, container: true, open: true, at: gym}
  treadmill:   {kind: treadmill, fixed: true, powered: true, at: gym}
  speaker:     {kind: speaker, fixed: true, powered: true, at: gym}
  fan:         {kind: fan, fixed: true, powered: false, at: gym}
  counter:     {kind: counter, fixed: true, at: canteen}
  freezer:     {kind: freezer, fixed: true, container: true, open: false, at: canteen}
  bin:         {kind: bin, fixed: true, container: true, at: canteen}
  grill:       {kind: grill, fixed: true, powered: false, at: canteen}
  shelf:       {kind: shelf, fixed: true, at: shed}
  gate:        {kind: gate, fixed: true, open: false, at: shed}
  pump:        {kind: pump, fixed: true, powered: false, at: shed}
  red_ball:    {kind: ball, color: red, on: bench}
  yellow_ball: {kind: ball, color: yellow, is: [muddy], on: bench}
  white_ball:  {kind: ball, color: white, on: shelf}
  k1:          {kind: cone, on: shelf}
  k2:          {kind: cone, on: shelf}
  k3:          {kind: cone, on: shelf}
  k4:          {kind: cone, on: shelf}
  full_bottle: {kind: bottle, is: [full], on: counter}
  empty_bottle: {kind: bottle, is: [empty], on: bench}
  whistle:     {kind: whistle, on: desk}
  clipboard:   {kind: clipboard, on: desk}
  medal:       {kind: medal, in: drawer}
  helmet:      {kind: helmet, in: locker}
  rope:        {kind: rope, in: crate}
  sandwich:    {kind: sandwich, on: counter}
  ice:         {kind: ice pack, in: freezer}
  trophy:      {kind: trophy, on: shelf}

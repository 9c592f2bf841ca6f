# Model-written without sight of the grammar.
# A mobile robot in a small public observatory.
robot: {at: lobby}
things:
  lobby:        {kind: lobby, place: true}
  dome:         {kind: dome, place: true}
  workshop:     {kind: workshop, place: true}
  kitchen:      {kind: kitchen, place: true}
  me:           {kind: person, fixed: true, at: lobby}
  desk:         {kind: desk, fixed: true, at: lobby}
  locker_1:     {kind: locker, name: locker one, fixed: true, container: true, open: false, at: lobby}
  locker_2:     {kind: locker, name: locker two, fixed: true, container: true, open: true, at: lobby}
  lamp:         {kind: lamp, fixed: true, powered: true, at: lobby}
  bell:         {kind: bell, fixed: true, at: lobby}
  table:        {kind: table, fixed: true, at: dome}
  chest:        {kind: chest, fixed: true, container: true, open: false, at: dome}
  north_window: {kind: window, name: north window, fixed: true, open: true, at: dome}
  south_window: {kind: window, name: south window, fixed: true, open: false, at: dome}
  heater:       {kind: heater, fixed: true, powered: false, at: dome}
  projector:    {kind: projector, fixed: true, powered: true, at: dome}
  bench:        {kind: bench, fixed: true, at: workshop}
  shelf_3:      {kind: shelf, name: shelf three, fixed: true, at: workshop}
  shelf_4:      {kind: shelf, name: shelf four, fixed: true, at: workshop}
  crate:        {kind: crate, fixed: true, container: true, at: workshop}
  fan:          {kind: fan, fixed: true, powered: false, at: workshop}
  buzzer:       {kind: buzzer, fixed: true, at: workshop}
  counter:      {kind: counter, fixed: true, at: kitchen}
  fridge:       {kind: fridge, fixed: true, container: true, open: false, at: kitchen}
  sink:         {kind: sink, fixed: true, container: true, at: kitchen}
  bin:          {kind: bin, fixed: true, container: true, at: kitchen}
  kettle:       {kind: kettle, fixed: true, powered: false, at: kitchen}
  radio:        {kind: radio, fixed: true, powered: true, at: kitchen}
  t1:           {kind: ticket, on: desk}
  t2:           {kind: ticket, on: desk}
  t3:           {kind: ticket, on: desk}
  t4:           {kind: ticket, on: desk}
  logbook:      {kind: logbook, on: desk}
  red_torch:    {kind: torch, color: red, on: desk}
  key:          {kind: key, in: locker_1}
  scarf:        {kind: scarf, in: locker_2}
  black_torch:  {kind: torch, color: black, on: table}
  large_lens:   {kind: lens, size: large, weight: 0.9, on: table}
  small_lens:   {kind: lens, size: small, is: [cracked], weight: 0.2, on: table}
  white_mug:    {kind: mug, color: white, is: [dirty], on: table}
  blanket:      {kind: blanket, in: chest}
  compass:      {kind: compass, in: chest}
  f1:           {kind: fuse, on: bench}
  f2:           {kind: fuse, on: bench}
  f3:           {kind: fuse, on: bench}
  spanner:      {kind: spanner, on: shelf_3}
  hammer:       {kind: hammer, on: shelf_4}
  cable:        {kind: cable, in: crate}
  green_mug:    {kind: mug, color: green, is: [clean], on: counter}
  yellow_mug:   {kind: mug, color: yellow, is: [dirty], on: counter}
  apple:        {kind: apple, on: counter}
  cheese:       {kind: cheese, in: fridge}
  juice:        {kind: juice, in: fridge}

# Model-written without sight of the grammar. A mobile robot in a guest house.
robot: {at: lobby}
things:
  lobby:     {kind: lobby, place: true}
  kitchen:   {kind: kitchen, place: true}
  bedroom:   {kind: bedroom, place: true}
  laundry:   {kind: laundry room, place: true}
  me:        {kind: person, fixed: true, at: lobby}
  desk:      {kind: desk, fixed: true, at: lobby}
  table:     {kind: table, fixed: true, at: lobby}
  backpack:  {kind: backpack, fixed: true, container: true, at: lobby}
  bell:      {kind: bell, fixed: true, at: lobby}
  buzzer:    {kind: buzzer, fixed: true, at: lobby}
  radio:     {kind: radio, fixed: true, powered: true, at: lobby}
  computer:  {kind: computer, fixed: true, powered: false, at: lobby}
  counter:   {kind: counter, fixed: true, at: kitchen}
  sink:      {kind: sink, fixed: true, container: true, at: kitchen}
  bin:       {kind: bin, fixed: true, container: true, at: kitchen}
  fridge:    {kind: fridge, fixed: true, container: true, open: false, at: kitchen}
  kettle:    {kind: kettle, fixed: true, powered: false, at: kitchen}
  toaster:   {kind: toaster, fixed: true, powered: false, at: kitchen}
  bed:       {kind: bed, fixed: true, at: bedroom}
  chair:     {kind: chair, fixed: true, at: bedroom}
  window:    {kind: window, fixed: true, open: false, at: bedroom}
  lamp:      {kind: lamp, fixed: true, powered: false, at: bedroom}
  heater:    {kind: heater, fixed: true, powered: false, at: bedroom}
  fan:       {kind: fan, fixed: true, powered: false, at: bedroom}
  tv:        {kind: tv, fixed: true, powered: true, at: bedroom}
  shelf:     {kind: shelf, fixed: true, at: laundry}
  hamper:    {kind: hamper, fixed: true, container: true, at: laundry}
  tub:       {kind: tub, fixed: true, container: true, at: laundry}
  dryer:     {kind: dryer, fixed: true, powered: false, at: laundry}
  white:     {kind: towel, color: white, on: shelf}
  blue:      {kind: towel, color: blue, on: shelf}
  soap:      {kind: soap, on: shelf}
  shampoo:   {kind: shampoo, on: shelf}
  blanket:   {kind: blanket, on: shelf}
  quilt:     {kind: quilt, on: shelf}
  pillow:    {kind: pillow, on: shelf}
  sheet:     {kind: sheet, on: bed}
  robe:      {kind: robe, on: chair}
  red:       {kind: cup, color: red, on: counter}
  green:     {kind: cup, color: green, on: counter}
  muffin:    {kind: muffin, on: counter}
  bagel:     {kind: bagel, on: counter}
  orange:    {kind: orange, on: counter}
  apple:     {kind: apple, on: counter}
  milk:      {kind: milk, in: fridge}
  juice:     {kind: juice, in: fridge}
  key:       {kind: key, on: desk}
  map:       {kind: map, on: desk}
  brochure:  {kind: brochure, on: desk}
  newspaper: {kind: newspaper, on: table}

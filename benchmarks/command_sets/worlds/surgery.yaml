# A mobile robot in a small clinic. Model-written.
robot: {at: lobby}
things:
  lobby:         {kind: lobby, place: true}
  ward:          {kind: ward, place: true}
  office:        {kind: office, place: true}
  pharmacy:      {kind: pharmacy, place: true}
  me:            {kind: person, fixed: true, at: lobby}
  nadia:         {kind: person, name: Nadia, fixed: true, at: ward}
  bench:         {kind: bench, fixed: true, at: lobby}
  buzzer:        {kind: buzzer, fixed: true, at: lobby}
  television:    {kind: television, fixed: true, powered: true, at: lobby}
  bin:           {kind: bin, fixed: true, container: true, at: lobby}
  bed:           {kind: bed, fixed: true, at: ward}
  hamper:        {kind: hamper, fixed: true, container: true, at: ward}
  heater:        {kind: heater, fixed: true, powered: false, at: ward}
  ward_window:   {kind: window, fixed: true, open: true, at: ward}
  desk:          {kind: desk, fixed: true, at: office}
  printer:       {kind: printer, fixed: true, powered: true, at: office}
  lamp:          {kind: lamp, fixed: true, powered: false, at: office}
  office_window: {kind: window, fixed: true, open: false, at: office}
  shelf:         {kind: shelf, fixed: true, at: pharmacy}
  fridge:        {kind: fridge, fixed: true, container: true, open: false, at: pharmacy}
  locker:        {kind: locker, fixed: true, container: true, open: false, at: pharmacy}
  white_towel:   {kind: towel, color: white, is: [dirty], on: bed}
  blue_towel:    {kind: towel, color: blue, is: [clean], on: shelf}
  green_towel:   {kind: towel, color: green, is: [clean], in: locker}
  b1:            {kind: bandage, on: shelf}
  b2:            {kind: bandage, on: shelf}
  b3:            {kind: bandage, on: shelf}
  vaccine:       {kind: vaccine, in: fridge}
  syringe:       {kind: syringe, in: locker}
  folder:        {kind: folder, on: desk}
  pen:           {kind: pen, on: desk}
  magazine:      {kind: magazine, on: bench}
  banana:        {kind: banana, on: bench}
  pillow:        {kind: pillow, on: bed}

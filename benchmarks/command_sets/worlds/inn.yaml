# Model-written without sight of the grammar. A mobile robot in a small inn.
robot: {at: lobby}
things:
  lobby:          {kind: lobby, place: true}
  kitchen:        {kind: kitchen, place: true}
  dining:         {kind: dining room, place: true}
  bedroom:        {kind: bedroom, place: true}
  me:             {kind: person, fixed: true, at: lobby}
  desk:           {kind: desk, fixed: true, at: lobby}
  sofa:           {kind: sofa, fixed: true, at: lobby}
  bell:           {kind: bell, fixed: true, at: lobby}
  safe:           {kind: safe, fixed: true, container: true, open: false, at: lobby}
  lamp:           {kind: lamp, fixed: true, powered: false, at: lobby}
  counter:        {kind: counter, fixed: true, at: kitchen}
  sink:           {kind: sink, fixed: true, container: true, at: kitchen}
  bin:            {kind: bin, fixed: true, container: true, at: kitchen}
  fridge:         {kind: fridge, fixed: true, container: true, open: false, at: kitchen}
  kettle:         {kind: kettle, fixed: true, powered: false, at: kitchen}
  stove:          {kind: stove, fixed: true, powered: false, at: kitchen}
  table:          {kind: table, fixed: true, at: dining}
  tv:             {kind: tv, fixed: true, powered: true, at: dining}
  dining_window:  {kind: window, fixed: true, open: false, at: dining}
  bed:            {kind: bed, fixed: true, at: bedroom}
  hamper:         {kind: hamper, fixed: true, container: true, at: bedroom}
  wardrobe:       {kind: wardrobe, fixed: true, container: true, open: false, at: bedroom}
  heater:         {kind: heater, fixed: true, powered: true, at: bedroom}
  bedroom_window: {kind: window, fixed: true, open: true, at: bedroom}
  key:            {kind: key, on: desk}
  newspaper:      {kind: newspaper, on: sofa}
  passport:       {kind: passport, in: safe}
  yellow_cup:     {kind: cup, color: yellow, is: [dirty], on: table}
  pink_cup:       {kind: cup, color: pink, is: [dirty], on: table}
  white_cup:      {kind: cup, color: white, is: [clean], on: counter}
  fork:           {kind: fork, on: table}
  bread:          {kind: bread, on: counter}
  lemon:          {kind: lemon, on: counter}
  wine:           {kind: wine, in: fridge}
  ham:            {kind: ham, in: fridge}
  jam:            {kind: jam, on: table}
  green_towel:    {kind: towel, color: green, is: [wet], on: bed}
  blue_towel:     {kind: towel, color: blue, is: [dry], in: wardrobe}
  pillow:         {kind: pillow, in: wardrobe}
  phone:          {kind: phone, on: bed}

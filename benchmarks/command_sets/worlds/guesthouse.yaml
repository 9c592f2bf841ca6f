# A mobile robot in a guesthouse. Model-written.
robot: {at: lounge}
things:
  lounge:         {kind: lounge, place: true}
  kitchen:        {kind: kitchen, place: true}
  bedroom:        {kind: bedroom, place: true}
  cellar:         {kind: cellar, place: true}
  me:             {kind: person, fixed: true, at: lounge}
  greta:          {kind: person, name: Greta, fixed: true, at: bedroom}
  sofa:           {kind: sofa, fixed: true, at: lounge}
  table:          {kind: table, fixed: true, at: lounge}
  bell:           {kind: bell, fixed: true, at: lounge}
  lounge_lamp:    {kind: lamp, fixed: true, powered: false, at: lounge}
  counter:        {kind: counter, fixed: true, at: kitchen}
  sink:           {kind: sink, fixed: true, container: true, at: kitchen}
  fridge:         {kind: fridge, fixed: true, container: true, open: false, at: kitchen}
  kettle:         {kind: kettle, fixed: true, powered: false, at: kitchen}
  radio:          {kind: radio, fixed: true, powered: true, at: kitchen}
  bed:            {kind: bed, fixed: true, at: bedroom}
  wardrobe:       {kind: wardrobe, fixed: true, container: true, open: false, at: bedroom}
  bedroom_lamp:   {kind: lamp, fixed: true, powered: true, at: bedroom}
  window:         {kind: window, fixed: true, open: true, at: bedroom}
  rack:           {kind: rack, fixed: true, at: cellar}
  chest:          {kind: chest, fixed: true, container: true, open: false, at: cellar}
  boiler:         {kind: boiler, fixed: true, powered: true, at: cellar}
  pink_cup:       {kind: cup, color: pink, is: [dirty, empty], on: table}
  white_cup:      {kind: cup, color: white, is: [clean, empty], on: counter}
  black_cup:      {kind: cup, color: black, is: [dirty, full], on: bed}
  o1:             {kind: orange, on: counter}
  o2:             {kind: orange, on: counter}
  o3:             {kind: orange, on: counter}
  juice:          {kind: juice, in: fridge}
  ham:            {kind: ham, in: fridge}
  wine:           {kind: wine, on: rack}
  candle:         {kind: candle, in: chest}
  coat:           {kind: coat, in: wardrobe}
  newspaper:      {kind: newspaper, on: sofa}
  key:            {kind: key, on: table}

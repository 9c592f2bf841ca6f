# Model-written without sight of the grammar. A mobile robot in a bungalow.
robot: {at: lounge}
things:
  lounge:    {kind: living room, place: true}
  kitchen:   {kind: kitchen, place: true}
  bedroom:   {kind: bedroom, place: true}
  me:        {kind: person, fixed: true, at: lounge}
  table:     {kind: table, fixed: true, at: lounge}
  sofa:      {kind: sofa, fixed: true, at: lounge}
  basket:    {kind: basket, fixed: true, container: true, at: lounge}
  tv:        {kind: tv, fixed: true, powered: true, at: lounge}
  radio:     {kind: radio, fixed: true, powered: false, at: lounge}
  bell:      {kind: bell, fixed: true, at: lounge}
  counter:   {kind: counter, fixed: true, at: kitchen}
  sink:      {kind: sink, fixed: true, container: true, at: kitchen}
  bin:       {kind: bin, fixed: true, container: true, at: kitchen}
  fridge:    {kind: fridge, fixed: true, container: true, open: false, at: kitchen}
  kettle:    {kind: kettle, fixed: true, powered: false, at: kitchen}
  bed:       {kind: bed, fixed: true, at: bedroom}
  dresser:   {kind: dresser, fixed: true, at: bedroom}
  hamper:    {kind: hamper, fixed: true, container: true, at: bedroom}
  lamp:      {kind: lamp, fixed: true, powered: false, at: bedroom}
  heater:    {kind: heater, fixed: true, powered: false, at: bedroom}
  green:     {kind: bowl, color: green, on: counter}
  yellow:    {kind: bowl, color: yellow, on: counter}
  spoon:     {kind: spoon, on: counter}
  fork:      {kind: fork, on: counter}
  banana:    {kind: banana, on: counter}
  peach:     {kind: peach, on: counter}
  yogurt:    {kind: yogurt, in: fridge}
  book:      {kind: book, on: table}
  magazine:  {kind: magazine, on: table}
  blanket:   {kind: blanket, on: sofa}
  cushion:   {kind: cushion, on: sofa}
  grey:      {kind: shirt, color: grey, on: bed}
  pink:      {kind: shirt, color: pink, on: bed}
  towel:     {kind: towel, on: dresser}

# A mobile robot in a cottage. Model-written.
robot: {at: hall}
things:
  hall:           {kind: hall, place: true}
  kitchen:        {kind: kitchen, place: true}
  study:          {kind: study, place: true}
  nursery:        {kind: nursery, place: true}
  me:             {kind: person, fixed: true, at: hall}
  door:           {kind: front door, fixed: true, open: false, at: hall}
  bell:           {kind: bell, fixed: true, at: hall}
  bench:          {kind: bench, fixed: true, at: hall}
  basket:         {kind: basket, fixed: true, container: true, at: hall}
  counter:        {kind: counter, fixed: true, at: kitchen}
  sink:           {kind: sink, fixed: true, container: true, at: kitchen}
  fridge:         {kind: fridge, fixed: true, container: true, open: false, at: kitchen}
  cupboard:       {kind: cupboard, fixed: true, container: true, open: false, at: kitchen}
  oven:           {kind: oven, fixed: true, powered: false, at: kitchen}
  toaster:        {kind: toaster, fixed: true, powered: false, at: kitchen}
  kitchen_window: {kind: window, fixed: true, open: true, at: kitchen}
  desk:           {kind: desk, fixed: true, at: study}
  radio:          {kind: radio, fixed: true, powered: true, at: study}
  lamp:           {kind: lamp, fixed: true, powered: true, at: study}
  study_window:   {kind: window, fixed: true, open: false, at: study}
  cot:            {kind: cot, fixed: true, container: true, at: nursery}
  dresser:        {kind: dresser, fixed: true, at: nursery}
  heater:         {kind: heater, fixed: true, powered: false, at: nursery}
  red_mug:        {kind: mug, color: red, is: [dirty], on: desk}
  blue_mug:       {kind: mug, color: blue, is: [clean], on: counter}
  green_mug:      {kind: mug, color: green, is: [clean], in: cupboard}
  knife:          {kind: knife, is: [sharp], on: counter}
  apple:          {kind: apple, on: counter}
  butter:         {kind: butter, in: fridge}
  cheese:         {kind: cheese, in: fridge}
  letter:         {kind: letter, on: bench}
  keys:           {kind: key, on: bench}
  book:           {kind: book, on: desk}
  pills:          {kind: medicine, in: cupboard}
  teddy:          {kind: teddy bear, in: cot}
  blanket:        {kind: blanket, on: dresser}

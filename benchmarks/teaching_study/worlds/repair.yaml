# Model-written without sight of the grammar. A fixed arm at a phone repair bench.
things:
  me:          {kind: person, fixed: true}
  bench:       {kind: bench, fixed: true}
  rack:        {kind: rack, fixed: true}
  mat:         {kind: mat, fixed: true}
  carton:      {kind: carton, fixed: true, container: true}
  tote:        {kind: tote, fixed: true, container: true}
  tub:         {kind: tub, fixed: true, container: true}
  bin:         {kind: bin, fixed: true, container: true}
  cabinet:     {kind: cabinet, fixed: true, container: true, open: false}
  tester:      {kind: tester, fixed: true, powered: false}
  light:       {kind: light, fixed: true, powered: false}
  fan:         {kind: fan, fixed: true, powered: false}
  heater:      {kind: heater, fixed: true, powered: true}
  button:      {kind: button, fixed: true}
  bell:        {kind: bell, fixed: true}
  black:       {kind: phone, color: black, on: bench}
  blue:        {kind: phone, color: blue, on: bench}
  cable:       {kind: cable, on: rack}
  charger:     {kind: charger, on: rack}
  invoice:     {kind: invoice, on: rack}
  leaflet:     {kind: leaflet, on: rack}
  cloth:       {kind: cloth, on: bench}
  brush:       {kind: brush, on: bench}
  battery:     {kind: battery, on: bench}
  screwdriver: {kind: screwdriver, on: bench}

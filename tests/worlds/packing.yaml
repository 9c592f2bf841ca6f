# A fixed arm that packs jars.
things:
  bench:  {kind: bench, fixed: true}
  ledge:  {kind: ledge, fixed: true}
  hamper: {kind: hamper, fixed: true, container: true, on: bench}
  pail:   {kind: pail, fixed: true, container: true, on: bench}
  tub:    {kind: tub, fixed: true, container: true, on: bench}
  wide:   {kind: carton, is: [wide], fixed: true, container: true, open: true, on: bench}
  narrow: {kind: carton, is: [narrow], fixed: true, container: true, open: true, on: bench}
  gong:   {kind: bell, fixed: true, on: bench}
  fan:    {kind: fan, fixed: true, powered: false, on: bench}
  amber:  {kind: jar, color: amber, container: true, on: bench}
  green:  {kind: jar, color: green, container: true, on: bench}
  pink:   {kind: jar, color: pink, container: true, on: bench}
  tag:    {kind: tag, on: bench}
  ribbon: {kind: ribbon, on: bench}
  me:     {kind: person, fixed: true}

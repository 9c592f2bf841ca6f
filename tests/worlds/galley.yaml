# A galley with its appliances off and closed, and a mess where the speaker sits.
robot: {at: galley}
things:
  galley:  {kind: galley, place: true}
  mess:    {kind: mess, place: true}
  me:      {kind: person, fixed: true, at: mess}
  table:   {kind: table, fixed: true, at: mess}
  lamp:    {kind: lamp, fixed: true, powered: false, at: mess}
  locker:  {kind: locker, fixed: true, container: true, open: false, is: locked, at: mess}
  chart:   {kind: chart, in: locker}
  worktop: {kind: worktop, fixed: true, at: galley}
  basin:   {kind: basin, fixed: true, container: true, at: galley}
  faucet:  {kind: faucet, fixed: true, powered: false, at: galley}
  oven:    {kind: oven, fixed: true, container: true, open: false, powered: false, at: galley}
  hob:     {kind: hob, fixed: true, powered: false, at: galley}
  freezer: {kind: freezer, fixed: true, container: true, open: false, at: galley}
  washer:  {kind: dishwasher, fixed: true, container: true, open: false, powered: false, at: galley}
  rack:    {kind: rack, fixed: true, at: galley}
  toaster: {kind: toaster, fixed: true, container: true, powered: false, on: worktop}
  kettle:  {kind: kettle, container: true, powered: false, on: worktop}
  pan:     {kind: saucepan, container: true, contains: broth, on: worktop}
  jug:     {kind: jug, container: true, contains: lemonade, on: worktop}
  cup:     {kind: cup, container: true, color: white, is: dirty, on: worktop}
  tumbler: {kind: tumbler, container: true, on: rack}
  tray:    {kind: tray, on: rack}
  fork:    {kind: fork, is: dirty, on: worktop}
  knife:   {kind: paring knife, on: rack}
  rag:     {kind: rag, on: rack}
  bread:   {kind: bread, on: worktop}
  pie:     {kind: pie, is: cold, in: freezer}
  lemon:   {kind: lemon, on: worktop}
  cream:   {kind: milk, on: worktop}

# Model-written without sight of the grammar. A fixed arm at a florist's counter.
things:
  me:      {kind: person, fixed: true}
  counter: {kind: counter, fixed: true}
  shelf:   {kind: shelf, fixed: true}
  tray:    {kind: tray, fixed: true}
  box:     {kind: box, fixed: true, container: true}
  basket:  {kind: basket, fixed: true, container: true}
  bucket:  {kind: bucket, fixed: true, container: true}
  bin:     {kind: bin, fixed: true, container: true}
  drawer:  {kind: drawer, fixed: true, container: true, open: false}
  printer: {kind: printer, fixed: true, powered: false}
  lamp:    {kind: lamp, fixed: true, powered: false}
  radio:   {kind: radio, fixed: true, powered: true}
  fan:     {kind: fan, fixed: true, powered: true}
  bell:    {kind: bell, fixed: true}
  buzzer:  {kind: buzzer, fixed: true}
  red:     {kind: rose, color: red, on: counter}
  white:   {kind: rose, color: white, on: counter}
  fern:    {kind: fern, on: counter}
  ribbon:  {kind: ribbon, on: shelf}
  bow:     {kind: bow, on: shelf}
  card:    {kind: card, on: shelf}
  tag:     {kind: tag, on: shelf}
  knife:   {kind: knife, on: counter}
  sponge:  {kind: sponge, on: counter}

# A fixed arm at a workbench.
things:
  bench: {kind: bench, fixed: true}
  shelf: {kind: shelf, fixed: true}
  tray: {kind: tray, fixed: true, on: bench}
  crate: {kind: crate, fixed: true, container: true, on: bench}
  bucket: {kind: bucket, fixed: true, container: true, on: bench}
  bin: {kind: bin, fixed: true, container: true, on: bench}
  drawer: {kind: drawer, fixed: true, container: true, open: false}
  lamp: {kind: lamp, fixed: true, powered: false, on: bench}
  fan: {kind: fan, fixed: true, powered: true, on: bench}
  buzzer: {kind: buzzer, fixed: true, on: bench}
  red: {kind: gear, color: red, on: bench}
  blue: {kind: gear, color: blue, on: bench}
  rag: {kind: rag, on: bench}
  label: {kind: label, on: shelf}
  sticker: {kind: sticker, on: shelf}
  wrench: {kind: wrench, on: bench}
  me: {kind: person, fixed: true}

# A mobile robot in a small laboratory.
robot: {at: office}
things:
  office: {kind: office, place: true}
  lab: {kind: laboratory, place: true}
  store: {kind: store room, place: true}
  me: {kind: person, fixed: true, at: office}
  desk: {kind: desk, fixed: true, at: office}
  bench: {kind: lab bench, fixed: true, at: lab}
  rack: {kind: rack, fixed: true, at: store}
  freezer: {kind: freezer, fixed: true, container: true, open: false, at: store}
  crate: {kind: crate, container: true, open: false, on: rack}
  basket: {kind: waste basket, fixed: true, container: true, at: office}
  spinner: {kind: centrifuge, fixed: true, container: true, open: false, powered: false, on: bench}
  tray: {kind: tray, on: bench}
  fan: {kind: fan, powered: false, on: desk}
  light: {kind: light, fixed: true, powered: true, at: office}
  buzzer: {kind: buzzer, fixed: true, at: lab}
  large: {kind: flask, size: large, is: [sterile], on: bench}
  small: {kind: flask, size: small, is: [cracked], on: tray}
  amber: {kind: vial, color: amber, in: freezer}
  purple: {kind: vial, color: purple, in: crate}
  pipette: {kind: pipette, on: desk}
  rex: {kind: stapler, name: Rex, on: desk}

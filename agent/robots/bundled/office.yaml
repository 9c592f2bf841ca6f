# A service robot at the reception of a small office, with people on two floors.
time: Tuesday 08:45
robot: {at: reception}
things:
  ground_floor: {kind: ground floor, place: true}
  first_floor: {kind: first floor, place: true}
  reception: {kind: reception, place: true, at: ground_floor}
  kitchen: {kind: kitchen, place: true, at: ground_floor}
  meeting_room: {kind: meeting room, place: true, at: first_floor}
  studio: {kind: studio, place: true, at: first_floor}
  me: {kind: person, name: Noor, fixed: true, at: reception}
  guest: {kind: person, is: [male, sitting, wearing a grey coat], at: reception}
  ines: {kind: person, name: Ines, is: [female, standing, wearing a yellow jumper], at: studio}
  omar: {kind: person, name: Omar, is: [male, sitting, wearing a black shirt], at: studio}
  wen: {kind: person, name: Wen, is: [female, standing, waving], at: meeting_room}
  desk: {kind: desk, fixed: true, at: reception}
  parcel: {kind: parcel, on: desk}
  gong: {kind: bell, fixed: true, at: reception}
  counter: {kind: counter, fixed: true, at: kitchen}
  kitchen_lamp: {kind: lamp, fixed: true, powered: false, at: kitchen}
  water: {kind: water, on: counter}
  cola: {kind: cola, on: counter}
  cocoa: {kind: cocoa, on: counter}
  mug1: {kind: mug, color: white, on: counter}
  mug2: {kind: mug, color: green, on: counter}
  table: {kind: table, fixed: true, at: meeting_room}
  mug3: {kind: mug, color: blue, on: table}
  projector: {kind: projector, fixed: true, powered: false, at: meeting_room}
suggestions:
  - who is on the first floor?
  - tell Omar that his parcel is here
  - ask the guest what he would like to drink and bring it to him
  - guide the guest to the meeting room
  - every weekday at 9 am, turn on the projector

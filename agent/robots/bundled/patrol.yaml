# Lingua's patrol (section 6.3): a mobile base with a map, on which no room has a name yet.
suggestions:
  - /move robot at east_room
  - this is the kitchen
  - /move robot at west_room
  - this is the lounge
  - patrol
robot: {at: hallway}
things:
  hallway: {kind: hallway, place: true, position: [0, 0, 0], extent: [3, 3, 2.4]}
  east_room: {kind: room, place: true, position: [1, -5, 0], extent: [5, 5, 2.4]}
  west_room: {kind: room, place: true, position: [1, 5, 0], extent: [5, 5, 2.4]}

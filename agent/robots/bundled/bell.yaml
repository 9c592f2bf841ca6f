# Lingua's bell (section 6.4): the robot is far from the bell, and its brakes are locked.
suggestions:
  - ring the bell
  - lock your brakes
  - go to the hall
robot: {at: hall, brakes: locked}
things:
  hall: {kind: hall, place: true}
  porch: {kind: porch, place: true}
  bell: {kind: bell, fixed: true, at: porch, extent: [0.1, 0.1, 0.1]}

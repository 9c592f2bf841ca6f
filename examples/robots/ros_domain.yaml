# What a small service robot can do, beyond the built-in actions. ros.yaml binds each action to ROS.
states:
  docked: {of: robot}
  dusty: {}
measures:
  level: {unit: ml}
actions:
  undock:
    phrases: [undock, leave the charger]
    effects: not docked
  spin:
    parameters: {way: direction}
    phrases: ["(spin|twirl) {way}"]
  water:
    parameters: {plant: plant, amount: ml}
    phrases: ["water {plant} with {amount}"]
    preconditions: reachable(plant)
    effects: level(plant) += amount
  inspect:
    parameters: {thing: thing}
    phrases: ["inspect {thing}"]
    preconditions: reachable(thing)
    senses: dusty(thing)
  announce:
    parameters: {words: text}
    phrases: ["announce {words}"]
  charge:
    phrases: [read the battery]
    gives: percent

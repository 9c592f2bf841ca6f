# A workshop, with a phrase of every shape.
states:
  tight: {opposite: loose}
  drilled: {}
  painted: {opposite: bare}
  masked: {}
  wet: {opposite: dry}
  cured: {}
  glued: {}
  labelled: {}
  cracked: {opposite: sound}
  charged: {opposite: flat}
measures:
  torque: {unit: Nm}
  length: {unit: mm}
  charge: {unit: percent}
  paint: {unit: ml}
  thickness: {unit: mm}
relations: [fitted to]
actions:
  tighten:
    parameters: {bolt: bolt, torque: Nm}
    phrases: ["tighten {bolt} to {torque}", "torque {bolt} down to {torque}"]
    preconditions: reachable(bolt); holding(some wrench)
    effects: tight(bolt); torque(bolt) = torque
  drill:
    parameters: {size: mm, plate: plate}
    phrases: ["drill a {size} hole in {plate}"]
    preconditions: reachable(plate); uncovered(plate)
    effects: drilled(plate)
  shorten:
    parameters: {bar: bar, amount: mm}
    phrases: ["shorten {bar} by {amount}", "cut {amount} off {bar}"]
    preconditions: reachable(bar); length(bar) > amount
    effects: length(bar) -= amount
  tumble:
    parameters: {part: thing, time: s}
    phrases: ["tumble {part} for {time}"]
  sand:
    parameters: {plate: plate, time: minutes, speed: rpm}
    phrases: ["sand {plate} at {speed} for {time}"]
  spray:
    parameters: {plate: plate, can: spray can}
    phrases: ["spray {plate} with {can}"]
    preconditions: holding(can); paint(can) >= 20 ml; reachable(plate)
    effects: paint(can) -= 20; painted(plate) if not masked(plate); wet(plate)
  blow:
    parameters: {part: thing}
    phrases: ["blow {part} dry", "give {part} a blast"]
    effects: dry(part)
    cost: 9
  glue:
    parameters: {part: plate}
    phrases: ["apply glue to {part}"]
    effects: glued(part)
  fit:
    parameters: {bolt: bolt, plate: plate}
    phrases: ["fit {bolt} to {plate}"]
    preconditions: drilled(plate); reachable(plate)
    effects: fitted to(bolt, plate)
  label:
    parameters: {part: thing, words: text}
    phrases: ["label {part} as {words}", "engrave {words} on {part}"]
    effects: labelled(part)
  jog:
    parameters: {way: direction, distance: mm}
    phrases: ["jog {way} by {distance}"]
  tilt:
    parameters: {part: thing, way: direction, angle: degrees}
    phrases: ["tilt {part} {way} {angle}"]
  trickle:
    parameters: {battery: battery}
    phrases: ["trickle charge {battery}"]
    effects: charge(battery) += 10
  gauge:
    parameters: {plate: plate}
    phrases: ["measure the thickness of {plate}", "gauge {plate}"]
    preconditions: reachable(plate)
    senses: thickness(plate)
  xray:
    parameters: {plate: plate}
    phrases: ["x-ray {plate}"]
    senses: cracked(plate)
  press:
    parameters: {plate: plate}
    phrases: ["press {plate} flat"]
    preconditions: sound(plate); thickness(plate) <= 5
processes:
  curing:
    parameters: {oven: oven}
    when: powered(oven); not open(oven)
    seconds: 120
    effects: cured(x) for every plate x if in(x, oven) and painted(x); dry(x) for every thing x if in(x, oven); not powered(oven)
  charging:
    parameters: {battery: battery}
    when: charge(battery) >= 80
    effects: charged(battery)
tasks:
  finish:
    parameters: {plate: plate}
    phrases: ["finish {plate}"]
    goal: cured(plate); dry(plate)
  recharge:
    parameters: {battery: battery}
    phrases: ["recharge {battery}"]
    goal: charged(battery)
  fill:
    parameters: {battery: battery, level: percent}
    phrases: ["bring {battery} up to {level}"]
    goal: charge(battery) >= level

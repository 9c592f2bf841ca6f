# Household work, which the built-in simulator has beside the everyday domain. A user's own words go before these.

words:
  heating: [heat, heat up, warm, warm up, reheat, cook, cook up, boil, boil up]
  chilling: [chill, cool, cool down, cool off, chill down, refrigerate]
  washing: [wash, wash up, wash off, wash out, clean, clean off, clean out]
  rinsing: [rinse, rinse off, rinse out, wet, soak]
  filling: [fill, fill up, refill, top up]
  pouring: [pour, pour out, empty, empty out, tip, tip out, dump, dump out]
  slicing: [slice, slice up, cut, cut up, chop, chop up, dice, carve, halve]
  wiping: [wipe, wipe down, wipe off, wipe up, scrub, sponge, sponge down]
  looking: [look at, examine, inspect, read, view, study, check, observe, see]
  stowing: [put away, put up, tidy away, clear away, pack away, stow, stow away, store]

states:
  hot: {also: [heated, warm, warmed]}
  cold: {also: [chilled, cool, cooled]}
  clean: {also: [cleaned, washed, rinsed]}
  dirty: {also: [soiled, unwashed]}
  sliced: {also: [chopped], nouns: [slice, piece, wedge, chunk]}
  locked: {opposite: unlocked}

substances: [water]
carriers: [plate, tray]
accepts: {kettle: liquid or beverage, toaster: bread or toast}

actions:
  pick:
    like: pick
    preconditions: liftable(thing); accessible(thing); empty-handed; reachable(thing)
  put in:
    like: put in
    suits: movable(thing); container(target); not carried by(target, thing); accepts(target, thing)
  open:
    like: open
    preconditions: accessible(thing); not locked(thing); reachable(thing)
  wipe:
    parameters: {thing: thing}
    phrases: ["<wiping> {thing}", "(<wiping>|<washing>) {thing} (with|using) a (sponge|cloth|rag|dishcloth)"]
    suits: solid(thing)
    preconditions: holding(some sponge) or holding(some cloth); not holding(thing); accessible(thing); reachable(thing)
    effects: clean(thing); not dirty(thing)
    repeatable: true
    cost: 12  # What fits in a sink is washed there.
  slice:
    parameters: {thing: food}
    phrases: ["<slicing> {thing}", "<slicing> {thing} (in|to) (slices|pieces|half|halves|parts)"]
    preconditions: holding(some knife); accessible(thing); reachable(thing)
    effects: sliced(thing)
  pour away:
    name: pour
    variant: away
    parameters: {vessel: thing, target: sink}
    phrases: ["empty {vessel} into {target}", &pouring "<pouring> {vessel} (into|to|on|over|down) {target}"]
    suits: movable(vessel); pourable(vessel)
    preconditions: holding(vessel); open(vessel) or not openable(vessel); reachable(target)
    effects: not filled(vessel)
    repeatable: true
  pour:
    parameters: {vessel: thing, target: thing}
    phrases: [*pouring]
    suits: movable(vessel); pourable(vessel); solid(target); not carried by(target, vessel)
    preconditions: holding(vessel); open(vessel) or not openable(vessel); receptive(target); reachable(target)
    effects: contains(target, s) for every substance s if contains(vessel, s) and container(target)
    side effects: not filled(vessel); hot(target) if hot(vessel); not cold(target) if hot(vessel)
  lock thing:
    name: lock
    variant: thing
    parameters: {thing: thing}
    phrases: ["lock [up] {thing}"]
    suits: openable(thing)
    preconditions: accessible(thing); not open(thing); reachable(thing)
    effects: locked(thing)
    geometry: touch
  unlock thing:
    name: unlock
    variant: thing
    parameters: {thing: thing}
    phrases: ["unlock {thing}"]
    suits: openable(thing)
    preconditions: accessible(thing); reachable(thing)
    effects: not locked(thing)
    geometry: touch
    needs leave: true

processes:
  heating in an oven:
    parameters: {thing: thing, oven: microwave or oven}
    when: in(thing, oven); not open(oven); powered(oven)
    effects: hot(thing)
    side effects: &warmed not cold(thing)
  heating a pan:
    parameters: {thing: &cookware pot or pan or kettle, stove: stove}
    when: on(thing, stove); powered(stove)
    effects: hot(thing)
    side effects: *warmed
  heating in a pan:
    parameters: {thing: thing, pan: pot or pan or cup or bowl, stove: stove}
    when: in(thing, pan); on(pan, stove); powered(stove)
    effects: hot(thing)
    side effects: *warmed
    cost: 1
  heating on a stove:
    parameters: {thing: thing, stove: stove}
    when: on(thing, stove); not is(thing, some pot); not is(thing, some pan); not is(thing, some kettle); powered(stove)
    effects: hot(thing)
    side effects: *warmed
    cost: 4  # An oven or a pan is the better way.
  boiling:
    parameters: {thing: kettle}
    when: powered(thing)
    effects: hot(thing)
    side effects: *warmed
  heating in a kettle or toaster:
    parameters: {thing: thing, appliance: kettle or toaster}
    when: accepts(appliance, thing); in(thing, appliance); powered(appliance)
    effects: hot(thing)
    side effects: *warmed
    cost: 3
  chilling:
    parameters: {thing: thing, fridge: fridge or freezer}
    when: in(thing, fridge); not open(fridge)
    effects: cold(thing)
    side effects: not hot(thing)
  rinsing:
    parameters: {thing: thing, sink: sink, tap: faucet}
    when: nearest of its kind(tap, sink); in(thing, sink); powered(tap)
    effects: clean(thing); not dirty(thing)
  dishwashing:
    parameters: {thing: thing, dishwasher: dishwasher}
    when: in(thing, dishwasher); not open(dishwasher); powered(dishwasher)
    effects: clean(thing); not dirty(thing)
  filling:
    parameters: {vessel: container, sink: sink, tap: faucet}
    when: nearest of its kind(tap, sink); container(vessel); movable(vessel); open(vessel); in(vessel, sink); powered(tap)
    effects: contains(vessel, water)

tasks:
  heat: &heat
    parameters: {thing: thing}
    phrases: ["<heating> {thing}"]
    suits: movable(thing) or is(thing, some kettle)
    goal: hot(thing)
    undoes: &means [powered, open]
    optional: true
    timed: true
  heat with:
    <<: *heat
    parameters: {thing: thing, appliance: microwave or oven or stove or kettle or toaster or pot or pan}
    phrases: ["(<heating>|microwave|bake|fry|toast) {thing} (in|on|with|using) {appliance}"]
    by: appliance
  microwave: {<<: *heat, phrases: ["(microwave|nuke|zap) {thing}"], by: microwave}
  bake: {<<: *heat, phrases: ["(bake|roast) {thing}"], by: oven}
  fry: {<<: *heat, phrases: ["fry {thing}"], by: stove}
  toast: {<<: *heat, phrases: ["toast {thing}"], by: toaster}
  chill: &chill
    parameters: {thing: thing}
    phrases: ["<chilling> {thing}"]
    suits: movable(thing)
    goal: cold(thing)
    undoes: *means
    optional: true
    timed: true
  chill with:
    <<: *chill
    parameters: {thing: thing, appliance: fridge or freezer}
    phrases: ["(<chilling>|freeze) {thing} (in|with|using) {appliance}"]
    by: appliance
  freeze: {<<: *chill, phrases: ["freeze {thing}"], by: freezer}
  wash: &wash
    parameters: {thing: thing}
    phrases: ["<washing> {thing}"]
    suits: movable(thing)
    goal: clean(thing)
    undoes: *means
    optional: true
    afterwards: not filled(thing); not holding(thing)
  wash with:
    <<: *wash
    parameters: {thing: thing, appliance: sink or faucet or dishwasher}
    phrases: ["(<washing>|<rinsing>) {thing} (in|at|under|with|using) {appliance}"]
    by: appliance
    timed: true
  rinse: {<<: *wash, phrases: ["<rinsing> {thing}", "(<washing>|<rinsing>) {thing} (with|in|under) water"], by: sink, timed: true}
  fill: &fill
    parameters: {vessel: thing}
    phrases: ["<filling> {vessel} [with [cold|fresh|tap] water]"]
    suits: movable(vessel); container(vessel)
    goal: contains(vessel, water)
    by: sink
    undoes: *means
    optional: true
    afterwards: not in(vessel, some sink); not holding(vessel)
  fill at:
    <<: *fill
    parameters: {vessel: thing, tap: sink or faucet}
    phrases: ["<filling> {vessel} [with water] (from|at|in|under) {tap}"]
    by: tap
  fill with:
    parameters: {vessel: thing, drink: substance}
    phrases: ["<filling> {vessel} with {drink}"]
    suits: container(vessel)
    goal: contains(vessel, drink)
    undoes: *means
  fill with hot water:
    <<: *fill
    phrases: ["<filling> {vessel} with (hot|warm|boiling) water"]
    afterwards: hot(vessel)
  add:
    parameters: {drink: substance, vessel: cup or glass or tumbler or bowl or pot or pan or kettle or jug or vase or bottle}
    phrases: ["(add|put) {drink} (to|in) {vessel}"]
    suits: container(vessel)
    goal: contains(vessel, drink)
    undoes: *means
  empty:
    parameters: {vessel: thing}
    phrases: ["(<pouring>|drain|pour away) {vessel}"]
    suits: movable(vessel); container(vessel); filled(vessel) or empty(vessel)
    goal: not filled(vessel)
  slice with:
    parameters: {thing: food, knife: knife}
    phrases: ["<slicing> {thing} [(in|to) (slices|pieces|half)] (with|using) {knife}"]
    goal: sliced(thing); holding(knife)
  run the water:
    phrases: ["(turn on|run|start) the water"]
    goal: powered(some faucet)
  stop the water:
    phrases: ["(turn off|shut off|stop) the water"]
    goal: not powered(some faucet)
  put among:
    parameters: {thing: thing, target: shelf or sofa or chair or bed}
    phrases: ["(put|place|set|drop) {thing} in {target}"]
    suits: movable(thing); not container(target); not carried by(target, thing)
    goal: on(thing, target)
  keep carrying:
    parameters: {thing: thing}
    phrases: ["carry {thing}"]
    suits: holding(thing)
    goal: holding(thing)
  carry to the light:
    parameters: {thing: thing, lamp: lamp}
    phrases: ["(carry|take|bring) {thing} to {lamp}"]
    suits: movable(thing)
    goal: reachable(lamp); holding(thing)
  examine:
    parameters: {thing: thing, lamp: lamp}
    phrases: ["(<looking>|hold|hold up) {thing} (under|near|with|in|at|to|using) {lamp}"]
    suits: movable(thing); switchable(lamp)
    goal: holding(thing); powered(lamp); reachable(lamp)
  put away:
    parameters: {thing: thing}
    phrases: ["<stowing> {thing}"]
    suits: movable(thing)
    goal: in its place(thing)
    optional: true
  put where it belongs:
    parameters: {thing: thing}
    phrases: ["(put|place|take|move|set) where it belongs {thing}"]
    suits: movable(thing)
    goal: in its place(thing)
  put back where it belongs:
    parameters: {thing: thing}
    phrases: ["(put back|return|take back) where it belongs {thing}"]
    suits: movable(thing)
    goal: in its place(thing)
    optional: true
  tidy up:
    phrases: ["(tidy|clear) up", "tidy"]
    goal: in its place(every thing)
    optional: true

idioms:
  - phrases: ["do {thing}"]
    if: is(thing, some dish)
    means: wash
  - phrases: ["(put in|pour in|drop in) {thing}"]
    means: put {thing}
  - phrases: ["(put back|return|take back) where it belongs {thing}"]
    means: put back {thing}
  - phrases: ["(put|place|set) {thing} under {target}"]
    if: is(target, some coffee maker)
    means: put {thing} to {target}
  - phrases: ["<washing> {thing}"]
    if: solid(thing); not movable(thing); not openable(thing)
    means: wipe {thing}
  - phrases: ["<filling> {target} [with water] from {vessel}"]
    if: pourable(vessel)
    means: pour {vessel} in {target}
  - phrases: ["(tidy|tidy up|clear|clear up|clear off) {thing}"]
    if: not movable(thing) or container(thing)
    means: put away {thing.contents}
  - phrases: ["(tidy|tidy up|clear up) {thing}"]
    means: put away {thing}

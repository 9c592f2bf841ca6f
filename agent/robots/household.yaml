# Household work, which the built-in simulator has beside the everyday domain. A user's own words go before these.

words:
  heating: [heat, heat up, warm, warm up, reheat, cook, cook up, boil, boil up]
  chilling: [chill, cool, cool down, cool off, chill down, refrigerate]
  washing: [wash, wash up, wash off, wash out, clean, clean off, clean out]
  rinsing: [rinse, rinse off, rinse out, wet, soak]
  filling: [fill, fill up, refill, top up]
  pouring: [pour, pour out, empty, empty out, tip, tip out, dump, dump out]
  sprinkling: [sprinkle, squeeze, squirt, drizzle, pump, shake]
  stirring: [stir, mix, stir up, mix up, mix together, whisk]
  tuning: [tune, change, switch, turn, set, flip]
  placing: [arrange, rearrange, distribute, spread, divide, divide up, organize, organise, serve, keep, fix, collect, gather]
  slicing: [slice, slice up, cut, cut up, chop, chop up, dice, carve, halve]
  wiping: [wipe, wipe down, wipe off, wipe up, scrub, sponge, sponge down]
  looking: [look at, examine, inspect, read, view, study, check, observe, see]
  stowing: [put away, put up, tidy away, clear away, pack away, stow, stow away, store, store away]

states:
  hot: {also: [heated, warm, warmed, boiling]}
  cold: {also: [chilled, cool, cooled]}
  clean: {also: [cleaned, washed, rinsed]}
  dirty: {also: [soiled, unwashed]}
  sliced: {also: [chopped], nouns: [slice, piece, wedge, chunk]}
  stirred: {also: [mixed]}
  locked: {opposite: unlocked}

measures:
  channel: {unit: number}
  loudness: {unit: number}
relations: [connected to]

substances: [water]
carriers: [plate, tray, pan, pot]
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
    preconditions: holding(some sponge) or holding(some cloth) or holding(some towel); not holding(thing); accessible(thing); reachable(thing)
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
    phrases: [*pouring, "<sprinkling> {vessel} (into|on|over) {target}"]
    suits: movable(vessel); pourable(vessel); not is(vessel, some ice cream); solid(target); not carried by(target, vessel)
    preconditions: holding(vessel); open(vessel) or not openable(vessel); receptive(target); reachable(target)
    effects: contains(target, s) for every substance s if contains(vessel, s) and container(target)
    side effects: not filled(vessel); hot(target) if hot(vessel); not cold(target) if hot(vessel)
  scoop:
    parameters: {vessel: thing, target: thing}
    phrases: ["(scoop|scoop out|spoon|ladle) {vessel} (into|to|on|over) {target}"]
    suits: pourable(vessel); movable(target); not carried by(target, vessel)
    preconditions: holding(some spoon); accessible(vessel); receptive(target); reachable(vessel); reachable(target)
    effects: contains(target, s) for every substance s if contains(vessel, s)
    repeatable: true
    cost: 4  # What can be poured is.
  stir:
    parameters: {vessel: thing}
    phrases: ["<stirring> {vessel}", "<stirring> {vessel} (with|using) a spoon"]
    suits: movable(vessel); container(vessel); not empty(vessel)
    preconditions: holding(some spoon); receptive(vessel); reachable(vessel)
    effects: stirred(vessel)
    repeatable: true
  tune:
    parameters: {set: &receiver television or radio, station: number}
    phrases: ["(<tuning>|turn on|switch on) {set} (to|on) channel {station}"]
    preconditions: &playing powered(set); reachable(set)
    effects: channel(set) = station
  next_channel:
    parameters: {set: *receiver}
    phrases: ["(change|switch) the channel (on|of) {set}"]
    preconditions: *playing
    effects: channel(set) += 1
  turn_up:
    parameters: {set: *receiver}
    phrases: ["turn up {set}", "(turn up|raise|increase) the volume (on|of) {set}"]
    preconditions: *playing
    effects: loudness(set) += 1
  turn_down:
    parameters: {set: *receiver}
    phrases: ["turn down {set}", "(turn down|lower|decrease|reduce) the volume (on|of) {set}"]
    preconditions: *playing
    effects: loudness(set) -= 1
  connect:
    parameters: {device: &devices television or console or player or controller or computer or speaker, other: *devices}
    phrases: ["(connect|hook|hook up|plug|plug in) {device} (to|into|with) {other}"]
    preconditions: accessible(device); accessible(other); reachable(device); reachable(other)
    effects: connected to(device, other); connected to(other, device)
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
    cost: 3
  heating on a stove:
    parameters: {thing: thing, stove: stove}
    when: on(thing, stove); not is(thing, some pot); not is(thing, some pan); not is(thing, some kettle); powered(stove)
    effects: hot(thing)
    side effects: *warmed
    cost: 5  # An oven or a pan is the better way.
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
    phrases:
      - "(<washing>|<rinsing>) {thing} (in|at|under|with|using) {appliance}"
      - "(<washing>|<rinsing>) {thing} (with|under) [running] water (in|at|from) {appliance}"
    by: appliance
    timed: true
  rinse:
    <<: *wash
    phrases: ["<rinsing> {thing}", "(<washing>|<rinsing>) {thing} (with|in|under) [running] water"]
    by: sink
    timed: true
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
    phrases: ["<filling> {vessel} [with [cold] water] (from|at|in|under) {tap}"]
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
  play:
    parameters: {disc: &discs cd or dvd or record or cassette or movie or game}
    phrases: ["(play|run) {disc}"]
    goal: in(disc, some player); powered(some player)
  play in:
    parameters: {disc: *discs, player: player or console}
    phrases: ["play {disc} (in|on|with|using) {player}"]
    goal: in(disc, player); powered(player)
  run the water:
    phrases: ["(turn on|run|start) the water"]
    goal: powered(some faucet)
  stop the water:
    phrases: ["(turn off|shut off|stop) the water"]
    goal: not powered(some faucet)
  put among:
    parameters: {thing: thing, target: shelf or stand or rack or sofa or chair or bed}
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
  - phrases: ["(put in|pour in|drop in|mix in|stir in) {thing}"]
    if: not container(thing) or movable(thing)
    means: put {thing}
  - phrases: ["(discard|toss away) {thing}"]
    if: exists(some bin)
    means: put {thing} in the bin
  - phrases: ["<placing> {thing} (in|on|near|in front of) {target}", "(replace|grasp) {thing} (in|on|to) {target}"]
    means: put
  - phrases: ["(push|pull|stand|put|place|move) {thing} against {target}", "(<placing>|put|place|move) {thing} around {target}"]
    means: put {thing} near {target}
  - phrases: ["(put|add) {thing} over {target}"]
    if: pourable(thing)
    means: pour
  - phrases: ["(put|place|lay) {thing} over {target}"]
    if: not container(target); not switchable(target)
    means: put {thing} on {target}
  - {phrases: ["keep {thing}"], if: holding(thing), means: hold}
  - {phrases: ["(gather|pick off) {thing}"], means: take}
  - phrases: ["(put on|start) {thing}"]
    if: is(thing, some movie) or is(thing, some dvd) or is(thing, some cd) or is(thing, some record)
    means: play
  - phrases: ["(distribute|divide|divide up|share out) {thing} (among|between) {target}"]
    means: put {thing} to {target}
  - phrases: ["(prepare|make) {thing} (in|on) {appliance}"]
    if: is(thing, some food); not is(thing, some beverage)
    means: heat {thing} in {appliance}
  - phrases: ["(<stirring>|<sprinkling>) {thing} (in|to|with) {target}"]
    if: pourable(thing); not is(thing, some ice cream)
    means: pour {thing} into {target}
  - phrases: ["<stirring> {thing} (in|to|with) {target}"]
    if: not container(thing)
    means: add {thing} to {target}
  - phrases: ["(<sprinkling>|top) {target} with {thing}"]
    means: pour {thing} over {target}
  - phrases: ["(put|place|set) {thing} at {target}"]
    if: container(target); not movable(target)
    means: put {thing} in {target}
  - phrases: ["(put|place|set) {thing} at {target}"]
    if: surface(target); not movable(target); not place(target)
    means: put {thing} on {target}
  - {phrases: ["(pull out|slide out) {thing}"], if: openable(thing); not movable(thing), means: open}
  - phrases: ["(put|place|set|stick|pop) {thing} under {target}"]
    if: is(target, some faucet)
    means: put {thing} in the sink
  - phrases: ["(toggle|toggle on) {thing}"]
    if: is(thing, some sink); not powered(some faucet)
    means: turn on the water
  - phrases: ["(toggle|toggle back) {thing}"]
    if: powered(thing)
    means: turn off
  - phrases: ["(close|shut) {thing}"]
    if: is(thing, some television) or is(thing, some radio)
    means: turn off
  - {phrases: ["toggle off {thing}"], means: turn off}
  - {phrases: ["(toggle|toggle on|toggle back|ignite) {thing}"], means: turn on}
  - {phrases: ["(turn up|raise|increase) the volume"], if: powered(some radio), means: turn up the radio}
  - {phrases: ["(turn down|lower|decrease|reduce) the volume"], if: powered(some radio), means: turn down the radio}
  - {phrases: ["(turn up|raise|increase) the volume"], if: &tv exists(some television), means: turn up the television}
  - {phrases: ["(turn down|lower|decrease|reduce) the volume"], if: *tv, means: turn down the television}
  - {phrases: ["(change|switch) the [tv] channel"], if: *tv, means: change the channel on the television}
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
  - phrases: ["(change|switch|turn) to {setting}", "(change|switch|set|turn) the channel to {setting}"]
    if: *tv
    means: tune the television to {setting}

# The built-in domain. A robot has those of the actions that it lists, and each task that its actions can bring about.

words:
  putting: [put, place, drop, move, set, lay, leave, bring, carry, return, transfer, deliver, throw, toss, chuck, pop,
            stick, insert, load, add, release, shift, position, deposit, put down, set down, lay down, place down,
            drop off, put back, place back, move back, bring back, bring over, move over, stack, pile]
  # These put a thing only with "to": in "take the cup on the table", the table is where the cup is.
  taking: [take, get, fetch, grab, take back, take over]
  going: [go, drive, move, walk, come, head, navigate, travel, return, get, roll, proceed, nip, hurry, go back,
          drive back, come back, head back, go over, come over, head over, drive over, walk over, walk up]
  turning: [turn, rotate, pivot, spin, swivel, swing]
  gripper: [gripper, hand, claw]
  nudging: [nudge, slide, push, pull, scoot, budge, inch, bump, drag, shove, relocate, stand, sit]
  # The rest are for the idioms.
  ways: [back, over, down, up, out, away, in, off, along, through, around, aside, together, on, across]
  shoving: [dump, plonk, plop, shove, slide, slip, sling, hang, stand, sit, tuck, relocate, send, run, prop, lean, bung,
            lob, fling, whack, haul, lug, cart, ferry, wheel, drag, transport, perch, pitch, rest, plunk, scoot, nip, walk]
  # These mean something with no place too, so in "put away the block on the table" the table may be where it is.
  stowing: [put away, put up, hang up, park, pack, store, throw away, throw out, toss out, chuck out, stash, stow, file, hide,
            line up, arrange, dispose of, discard, ditch]
  # These put a thing only "to" a place, or from one to another: "clear the cups on the tray" puts none there.
  clearing: [clear, tidy, gather, collect, sweep, strip, round up, take, get, lift, fetch]
  swinging: [push, pull, swing, slide, slam, crack, throw, fling, pop, prop, flip, nudge]
  dashing: [go, come, head, nip, pop, run, dash, hurry, rush, scoot, zip, wander, step, hop, trundle, roll, drive, walk,
            report, swing, proceed, return, move]

states:
  brakes locked: {of: brakes, also: [locked, on], opposite: [unlocked, off, released]}

# Where a phrase fits several actions, the first that suits its things is meant.
actions:
  pick:
    parameters: {thing: thing}
    phrases: ["(pick up|pick|take|get|grab|grasp|lift|lift up|hold|collect|take out|get out|remove) {thing}"]
    suits: movable(thing)
    preconditions: uncovered(thing); accessible(thing); empty-handed; reachable(thing)
    effects: holding(thing)
  put in:
    name: put
    variant: in
    parameters: {thing: thing, target: thing}
    phrases: ["<putting> {thing} (in|to) {target}", "<taking> {thing} to {target}"]
    suits: movable(thing); container(target); not carried by(target, thing)
    preconditions: receptive(target); holding(thing); reachable(target)
    effects: in(thing, target)
  hand over:
    name: put
    variant: with
    parameters: {thing: thing, target: thing}
    phrases: ["(give|hand|hand over|pass|give back|<putting>|<taking>) {thing} to {target}"]
    suits: movable(thing); person(target)
    preconditions: accessible(target); holding(thing); reachable(target)
    effects: has(target, thing)
  put on:
    name: put
    variant: on
    parameters: {thing: thing, target: thing}
    phrases: ["<putting> {thing} (on|to) {target}", "<taking> {thing} to {target}"]
    suits: movable(thing); surface(target); not carried by(target, thing)
    preconditions: accessible(target); room on(target, thing); holding(thing); reachable(target)
    effects: on(thing, target)
  open_gripper:
    phrases: ["(open|release) the <gripper>"]
    geometry: release
  close_gripper:
    phrases: ["(close|shut) the <gripper>"]
    geometry: grasp
  move_gripper:
    parameters: {thing: thing}
    phrases: ["(move|bring|lower) the (<gripper>|arm) (to|above|near) {thing}", "(move|go) (to|above) {thing}"]
    suits: solid(thing)
    preconditions: accessible(thing); reachable(thing)
    geometry: hover
  open:
    parameters: {thing: thing}
    phrases: ["open [up] {thing}"]
    suits: openable(thing)
    preconditions: accessible(thing); reachable(thing)
    effects: open(thing)
    geometry: touch
  close:
    parameters: {thing: thing}
    phrases: ["(close|shut|close up) {thing}"]
    suits: openable(thing)
    preconditions: accessible(thing); reachable(thing)
    effects: not open(thing)
    geometry: touch
  switch_on:
    parameters: {thing: thing}
    phrases: ["(turn on|switch on|power on|power up|activate|start|start up) {thing}"]
    suits: switchable(thing)
    preconditions: accessible(thing); reachable(thing)
    effects: powered(thing)
    geometry: touch
  switch_off:
    parameters: {thing: thing}
    phrases: ["(turn off|switch off|power off|power down|shut off|shut down|deactivate|stop) {thing}"]
    suits: switchable(thing)
    preconditions: accessible(thing); reachable(thing)
    effects: not powered(thing)
    geometry: touch
  press:
    parameters: {thing: thing}
    phrases: ["(press|ring|push|tap|click|sound) {thing}"]
    suits: solid(thing)
    preconditions: accessible(thing); reachable(thing)
    geometry: touch
  put at:
    name: put
    variant: at
    parameters: {thing: thing, target: thing}
    phrases: &leaving ["<putting> {thing} (in|to|at|on) {target}", "<taking> {thing} to {target}"]
    suits: movable(thing); place(target)
    preconditions: accessible(target); holding(thing); reachable(target)
    effects: set down at(thing, target)
    cost: 3
  go:
    parameters: {place: thing}
    phrases: &going
      - "<going> (to|near) {place}"
      - "(go|drive|walk|come) (in|between) {place}"
      - "(visit|enter|approach|reach) {place}"
    suits: place(place)
    effects: at(robot, place)
    cost: 5
    seconds: 10
  drive:
    parameters: {distance: metres}
    phrases: ["(drive|<going>|go on|advance|step|reverse|back|back off|back away) [up|down] {distance}"]
    steering: {positive: [forward, closer, in front], negative: [backward, reverse, behind], assumed: true, slight: 0.25}
    geometry: drive
  turn:
    parameters: {angle: degrees}
    phrases: ["(<turning>|veer|look|face|go|move|shift|go on) [back] {angle}"]
    steering:
      {positive: [left, anticlockwise], negative: [right, clockwise], usual: 90, slight: 15, sizes: {around: 180}}
    geometry: turn
  rotate:
    parameters: {thing: thing, angle: degrees}
    phrases: ["(rotate|<turning>|twist) {thing} {angle}"]
    steering: {positive: [anticlockwise, left], negative: [clockwise, right], slight: 15, sizes: {around: 180}}
    suits: movable(thing)
    preconditions: accessible(thing); empty-handed or holding(thing); reachable(thing)
    geometry: rotate
  lock brakes:
    name: lock
    phrases: ["(lock|apply|engage|set|put on) the brakes"]
    effects: brakes locked
  unlock brakes:
    name: unlock
    phrases: ["(unlock|release|disengage|take off) the brakes"]
    effects: not brakes locked
  # The tasks with an "interaction" do these three, and the agent says the words.
  tell:
    parameters: &someone {person: thing}
    phrases: ["tell {person}"]
    interaction: tell
    suits: person(person)
    preconditions: reachable(person)
  ask:
    parameters: *someone
    phrases: ["ask {person}"]
    interaction: ask
    suits: person(person)
    preconditions: reachable(person)
  follow:
    parameters: *someone
    phrases: ["follow {person}"]
    interaction: follow
    suits: person(person)
    preconditions: reachable(person)
  guide:
    parameters: {person: thing, place: thing}
    phrases:
      - "(guide|lead|escort|take|bring|walk|accompany|direct|usher|conduct|steer|help|get) {person} to {place}"
      - "(guide|lead|escort|usher|take|bring|walk) (back|over|out|through|down|up) {person} to {place}"
    interaction: guide
    suits: person(person); not carried by(place, person)
    preconditions: reachable(person)
    effects: at(person, place); at(robot, place)
    seconds: 10

tasks:
  tell:
    parameters: &message {message: message, person: thing}
    phrases: ["(tell|say|announce|shout|whisper|inform|notify|warn|request) {message} to {person}"]
    interaction: tell
    suits: person(person)
    goal: reachable(person)
  remind:
    parameters: *message
    phrases: ["remind {message} to {person}"]
    interaction: remind
    suits: person(person)
    goal: reachable(person)
  ask:
    parameters: *message
    phrases: ["ask {message} to {person}"]
    interaction: ask
    suits: person(person)
    goal: reachable(person)
  greet:
    parameters: *someone
    phrases: ["(greet|salute|welcome) {person}"]
    interaction: tell
    suits: person(person)
    goal: reachable(person)
  follow:
    parameters: *someone
    phrases: ["(follow|trail|tail|shadow|accompany|go along with) {person}"]
    interaction: follow
    suits: person(person)
    goal: reachable(person)
  follow to:
    parameters: {person: thing, place: thing}
    phrases: ["(follow|trail|tail|shadow|go along with) {person} to {place}"]
    interaction: follow
    suits: person(person)
    goal: reachable(person)
  meet:
    parameters: *someone
    phrases: ["(meet|meet up with|meet with|join) {person}"]
    suits: person(person)
    goal: reachable(person)
  find:
    parameters: {thing: thing}
    phrases: ["(find|locate|look for|search for) {thing}"]
    goal: reachable(thing)
    reports: true
  approach:
    parameters: {place: thing}
    phrases: *going
    suits: not place(place)
    goal: reachable(place)
  set down:
    parameters: {thing: thing}
    phrases:
      - "(put down|set down|drop|drop down|release|lay down|place down|let go of|let go) {thing}"
      - "(put|put down|drop) (anywhere|somewhere) {thing}"
    suits: movable(thing)
    goal: not holding(thing)
  put back:
    parameters: {thing: thing}
    phrases: ["(put back|return|place back|move back|take back) {thing}"]
    suits: movable(thing)
    goal: as before(thing)
  leave:
    parameters: {thing: thing, target: thing}
    phrases: *leaving
    suits: movable(thing); place(target)
    goal: set down at(thing, target)
  put in a region:
    parameters: {thing: thing, where: region}
    phrases: ["(<putting>|<nudging>) {thing} (at|to) {where}", "<taking> {thing} to {where}"]
    suits: movable(thing)
    goal: placed at(thing, where)
  face a way:
    parameters: {where: region}
    phrases: ["(<turning>|face|look|point|orient) (to|at) {where}"]
    goal: facing(robot, where)
  face:
    parameters: {thing: thing}
    phrases: ["(face|turn to|rotate to|pivot to|point at|point to) {thing}"]
    goal: facing(robot, thing)
  go to a region:
    parameters: {where: region}
    phrases: ["(<going>|stand|park) (to|at) {where}"]
    goal: placed at(robot, where)
  put near:
    parameters: &pair {thing: thing, target: thing}
    phrases: ["<putting> {thing} near {target}"]
    suits: &apart movable(thing); not carried by(target, thing)
    goal: near(thing, target)
  put left:
    parameters: *pair
    phrases: ["<putting> {thing} left of {target}"]
    suits: *apart
    goal: left of(thing, target); near(thing, target)
  put right:
    parameters: *pair
    phrases: ["<putting> {thing} right of {target}"]
    suits: *apart
    goal: right of(thing, target); near(thing, target)
  put behind:
    parameters: *pair
    phrases: ["<putting> {thing} behind {target}"]
    suits: *apart
    goal: behind(thing, target); near(thing, target)
  put in front:
    parameters: *pair
    phrases: ["<putting> {thing} in front of {target}"]
    suits: *apart
    goal: in front of(thing, target); near(thing, target)

# Wordings that are plain only with the right things: "put the kettle on", but not "put the hat on". One is used where
# no action, task or taught skill fits, and the first that does is taken. What `means` leaves out stays as it was said.
idioms:
  - phrases: ["(fetch|bring|bring over|summon) {thing}"]
    if: person(thing)
    means: guide {thing} to me
  - {phrases: ["(fetch|retrieve) {thing}"], if: not exists(some person), means: take}
  - phrases: ["(bring|fetch|retrieve|give|hand over|hand|pass|bring over|bring back|give back) {thing}"]
    means: give {thing} to me
  - phrases: ["(bring|fetch|get|take) {thing} for {target}", "(serve|offer|present) {thing} to {target}"]
    if: person(target)
    means: give {thing} to {target}
  - phrases: ["(follow|go along with) {thing} to {place}"]
    if: holding(thing)
    means: go to {place}
  - phrases: ["come [over|back]"]
    means: go to me
  - phrases:
      - "(put|pop|stick|get|flick|flip|whack|bung) on {thing}"
      - "(fire up|boot up|boot|light|run|crank up) {thing}"
    if: switchable(thing)
    means: turn on
  - phrases: ["(put off|put out|turn out|flick off|flip off|kill|cut|cut off|knock off) {thing}"]
    if: switchable(thing)
    means: turn off
  - phrases: ["<swinging> open {thing}"]
    if: openable(thing)
    means: open
  - phrases: ["<swinging> (shut|closed) {thing}"]
    if: openable(thing)
    means: close
  - phrases: ["(hit|buzz|ding|smack|punch|slap|poke|jab) {thing}"]
    if: not switchable(thing); not person(thing)
    means: press
  - phrases: ["(clear|clear off) {thing} (in|on|to) {target}"]
    if: not movable(thing)
    means: put {thing.contents}
  - phrases: ["(find|lend|retrieve) {thing} to me"]
    means: bring
  - phrases:
      - "(<shoving>|<stowing>|(<putting>|<shoving>) <ways>|<clearing> [<ways>]) {thing} to {target}"
      - "<shoving> {thing} (in|on|behind|near|in front of|left of|right of) {target}"
      - "<clearing> [<ways>] {thing} from {source} (in|on) {target}"
    means: put
  - phrases: ["(<stowing>|(<putting>|<shoving>) <ways>) {thing} in {target}"]
    if: not in(thing, target) or holding(thing)
    means: put
  - phrases: ["(<stowing>|(<putting>|<shoving>) <ways>) {thing} on {target}"]
    if: not on(thing, target) or holding(thing)
    means: put
  - phrases: ["(stock|restock|load|load up) {target} with {thing}"]
    means: put {thing} to {target}
  - phrases: ["<putting> {thing} above {target}"]
    if: movable(target); not container(target)
    means: put {thing} on {target}
  - phrases: ["(bin|trash|(throw|toss|chuck) (away|out)|dispose of|get rid of) {thing}"]
    means: put {thing} in the bin
  - phrases: ["(<stowing>|(<putting>|<shoving>) [<ways>]) {thing} with {others}"]
    means: put {thing} to {others.place}
  - phrases:
      - "((take|get|lift) down|(lift|pull|fish|dig|pick|grab) out|lift off|(scoop|gather|collect|round) up) {thing}"
      - "(snatch|snag|nab|retrieve|grip|seize|acquire|obtain) {thing}"
      - "(fish|dig|pull|pluck|scoop|rescue|extract|unload|strip) {thing} from {source}"
    means: take
  - phrases: ["(empty|empty out|unload) {thing} (in|on|to) {target}"]
    means: put {thing.contents}
  - phrases: ["<dashing> [<ways>] (to|in) {place}", "(wait|stand|swing|stop|pop|call in) (in|at|near) {place}"]
    means: go to {place}
  - phrases: ["(search|check|comb) {place} for {thing}"]
    means: find {thing} in {place}
  - phrases: ["look in {thing}"]
    if: openable(thing)
    means: open {thing}

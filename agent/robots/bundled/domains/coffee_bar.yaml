# A robot behind a coffee bar. docs/integrating/domains.md goes through this file.
states:
  rinsed: {opposite: used, also: [washed]}
  brewed: {}
  lidded: {opposite: unlidded, also: [covered]}
  chipped: {opposite: intact}
measures:
  level: {unit: ml}
  temperature: {unit: °C}
actions:
  rinse:
    parameters: {cup: cup}
    phrases: ["(rinse|wash) [out] {cup}"]
    preconditions: holding(cup); not lidded(cup)
    effects: rinsed(cup); not brewed(cup); level(cup) = 0
    seconds: 6
  milk:
    parameters: {amount: ml, cup: cup}
    phrases: ["(add|pour) {amount} of milk (to|into) {cup}", "top up {cup} with {amount}"]
    preconditions: reachable(cup); accessible(cup); not lidded(cup); level(cup) <= 200
    effects: level(cup) += amount; not rinsed(cup)
  steam:
    parameters: {jug: jug, heat: °C}
    phrases: ["(steam|froth) {jug} to {heat}"]
    preconditions: holding(jug)
    effects: temperature(jug) = heat
    seconds: 15
  lid:
    parameters: {cup: cup}
    phrases: ["put a lid on {cup}", "cover {cup}"]
    preconditions: reachable(cup); accessible(cup)
    effects: lidded(cup)
  unlid:
    parameters: {cup: cup}
    phrases: ["take the lid off {cup}", "uncover {cup}"]
    preconditions: reachable(cup); accessible(cup)
    effects: not lidded(cup)
  examine:
    parameters: {cup: cup}
    phrases: ["(examine|look over) {cup}"]
    preconditions: holding(cup)
    senses: chipped(cup)
processes:
  brewing:
    parameters: {cup: cup, machine: espresso machine}
    when: in(cup, machine); rinsed(cup); not lidded(cup); powered(machine)
    seconds: 25
    effects: brewed(cup); not rinsed(cup); level(cup) += 40; not powered(machine)
tasks:
  brew:
    parameters: {cup: cup}
    phrases: ["(brew|make) an espresso in {cup}"]
    goal: brewed(cup)

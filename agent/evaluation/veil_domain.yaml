# What VEIL's robot can do beyond the built-in domains.
accepts: {kettle: food or liquid or cutlery or seasoning or ramen cup}  # Its kettle is a pot.
actions:
  squeeze:
    parameters: {bottle: syrup, target: thing}
    phrases: ["(squeeze|squirt|drizzle|add|pour|put) {bottle} (in|on|to|over) {target}"]
    suits: movable(target)
    preconditions: holding(bottle); accessible(target)
  scoop:
    parameters: {tub: ice cream, target: thing}
    phrases: ["(scoop|add|spoon|put|place) {tub} (in|on|to) {target}"]
    suits: movable(target)
    preconditions: holding(some spoon); accessible(tub); accessible(target)
  tune:
    phrases: ["(change|switch|select|set) the (channel|input)"]
    preconditions: powered(some television)
  louder:
    phrases: ["(turn up|raise|increase) the volume"]
    preconditions: powered(some television)
  quieter:
    phrases: ["(turn down|lower|decrease|reduce) the volume"]
    preconditions: powered(some television)
idioms:
  - phrases: ["(add|put in|drop in|pour in|stir in|mix in) {thing}"]
    if: is(thing, some ramen) or is(thing, some egg) or is(thing, some salt)
    means: put {thing} in the pot
  - phrases: ["(cook|prepare|make) {thing}"]
    if: is(thing, some ramen) or is(thing, some egg)
    means: heat {thing} in the pot
  - phrases: ["(change|switch|turn|set) {thing} to {setting}"]
    if: is(thing, some television)
    means: change the channel
  - phrases: ["(throw away|throw out|toss out|discard|dispose of|get rid of|trash) {thing}"]
    means: put {thing} in the bin
  - phrases: ["(arrange|distribute|spread|organize|serve|keep|fix) {thing} (on|in) {target}", "(grasp|grab) {thing} to {target}"]
    means: put
  - phrases: ["(mix|stir|sprinkle) {thing} (in|to) {target}"]
    means: put
  - phrases: ["(pour|empty|dump) {thing} (in|on) {target}"]
    if: not container(thing)
    means: put
  - phrases: ["fill {target} with {thing}"]
    means: put {thing} in {target}
  - phrases: ["close {thing}"]
    if: switchable(thing)
    means: turn off
  - phrases: ["(play|load|insert) {thing}"]
    if: is(thing, some cd)
    means: put {thing} in the xbox
  - phrases: ["(toggle|ignite) {thing}"]
    if: switchable(thing)
    means: turn on

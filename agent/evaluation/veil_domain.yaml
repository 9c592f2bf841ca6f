# How VEIL's world differs from the built-in one: it has one pot, and its ice cream is scooped.
accepts: {kettle: food or liquid or cutlery or seasoning or ramen cup}  # Its kettle is a pot.
idioms:
  - phrases: ["(add|put in|drop in|pour in|stir in|mix in) {thing}"]
    if: is(thing, some ramen) or is(thing, some egg) or is(thing, some salt)
    means: put {thing} in the pot
  - phrases: ["(cook|prepare|make) {thing}"]
    if: is(thing, some ramen) or is(thing, some egg)
    means: heat {thing} in the pot
  - phrases: ["(pour|empty|dump) {thing} (in|on) {target}"]
    if: not container(thing)
    means: put
  - phrases: ["fill {target} with {thing}"]
    means: put {thing} in {target}

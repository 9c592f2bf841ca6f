# An arm behind a coffee bar, with a domain of its own.
domain: coffee_bar
things:
  counter: {kind: counter, fixed: true}
  machine: {kind: espresso machine, fixed: true, container: true, powered: false, on: counter}
  tray:    {kind: tray, fixed: true, on: counter}
  bin:     {kind: bin, fixed: true, container: true, on: counter}
  jug:     {kind: jug, measures: {temperature: 5}, on: counter}
  white:   {kind: cup, color: white, is: [rinsed], on: counter}
  black:   {kind: cup, color: black, is: [used, lidded], measures: {level: 10}, on: counter}
  green:   {kind: cup, color: green, is: [rinsed, chipped], on: counter}
  me:      {kind: person, fixed: true}
suggestions:
  - make an espresso in the black cup
  - add 50 ml of milk to the white cup
  - put the chipped cups in the bin

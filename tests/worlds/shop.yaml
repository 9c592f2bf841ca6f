domain: shop_domain.yaml
things:
  bench:   {kind: bench, fixed: true}
  bin:     {kind: bin, fixed: true, container: true, on: bench}
  oven:    {kind: oven, fixed: true, container: true, open: false, powered: false}
  button:  {kind: button, fixed: true, on: bench}
  wrench:  {kind: torque wrench, on: bench}
  bolt:    {kind: bolt, on: bench}
  bar:     {kind: bar, measures: {length: 0.3 m}, on: bench}
  battery: {kind: battery, measures: {charge: 5}, on: bench}
  steel:   {kind: plate, material: steel, measures: {thickness: 4}, on: bench}
  brass:   {kind: plate, material: brass, is: [masked, cracked], measures: {thickness: 8}, on: bench}
  dregs:   {kind: spray can, color: red, measures: {paint: 5}, on: bench}
  full:    {kind: spray can, color: blue, measures: {paint: 300}, on: bench}

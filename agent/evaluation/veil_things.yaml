# What each of VEIL's objects is in a world, by its name or by that without its number.
counter_1: {kind: counter, name: table, fixed: true}
sink: {kind: sink, fixed: true, container: true}
sinkknob: {kind: tap, name: [faucet, sink knob], fixed: true, powered: false}
stove: {kind: stove, name: [burner, fire, gas, heat, flame], fixed: true, powered: false}
microwave: {kind: microwave, name: oven, fixed: true, container: true, open: false, powered: false}
fridge: {kind: fridge, name: freezer, fixed: true, container: true, open: false}
kettle: {kind: pot, name: [kettle, pan], container: true}
mug: {kind: mug, container: true}
glass: {kind: glass, container: true}
longcup: {kind: cup, name: long cup, container: true}
plate: {kind: plate, name: dish}
bowl: {kind: bowl, container: true}
spoon: {kind: spoon}
fork: {kind: fork}
icecream: {kind: ice cream, name: icecream}
ramen: {kind: ramen, name: noodles}
instantramen: {kind: ramen cup, name: instant noodles, container: true}
boiledegg: {kind: egg, is: boiled}
salt: {kind: salt, name: seasoning}
syrup_1: {kind: vanilla syrup, name: syrup bottle}
syrup_2: {kind: chocolate syrup, name: syrup bottle}
energydrink: {kind: energy drink}
coke: {kind: cola, name: [coke, can, coke can, soda can]}
canadadry: {kind: soda, name: [canada dry, ginger ale]}
loveseat: {kind: sofa, name: loveseat, fixed: true}
armchair: {kind: armchair, fixed: true}
coffeetable: {kind: coffee table, fixed: true}
tvtable: {kind: tv stand, fixed: true}
snacktable: {kind: counter, name: snacktable, fixed: true}
studytable: {kind: desk, fixed: true}
shelf: {kind: shelf, fixed: true}
tv: {kind: television, fixed: true, powered: false}
lamp: {kind: lamp, fixed: true, powered: false}
tv_1remote: {kind: remote control}
pillow: {kind: pillow}
bagofchips: {kind: chips, name: [bag of chips, chip bag, bag, snack], open: true}
garbagebag: {kind: garbage bag, name: trash bag, container: true}
garbagebin: {kind: trash can, container: true}
book: {kind: book}
beer: {kind: beer, name: [beer bottle, bottle]}
xbox: {kind: xbox, name: [console, dvd player], container: true, powered: false}
xboxcontroller: {kind: controller, name: xbox controller}
cd: {kind: cd, name: [video game, dvd, movie]}

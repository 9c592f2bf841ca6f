# Model-written without sight of the grammar. A mobile robot at a vet's.
robot: {at: reception}
things:
  reception:     {kind: reception, place: true}
  surgery:       {kind: surgery, place: true}
  ward:          {kind: ward, place: true}
  kitchen:       {kind: kitchen, place: true}
  storeroom:     {kind: storeroom, place: true}
  me:            {kind: person, fixed: true, at: reception}
  desk:          {kind: desk, fixed: true, at: reception}
  chair:         {kind: chair, fixed: true, at: reception}
  basket:        {kind: basket, fixed: true, container: true, at: reception}
  drawer:        {kind: drawer, fixed: true, container: true, open: false, at: reception}
  bell:          {kind: bell, fixed: true, at: reception}
  computer:      {kind: computer, fixed: true, powered: true, at: reception}
  lamp:          {kind: lamp, fixed: true, powered: false, at: reception}
  table:         {kind: table, fixed: true, at: surgery}
  trolley:       {kind: trolley, fixed: true, at: surgery}
  sink:          {kind: sink, fixed: true, container: true, at: surgery}
  bin:           {kind: bin, fixed: true, container: true, at: surgery}
  cabinet:       {kind: cabinet, fixed: true, container: true, open: false, at: surgery}
  scanner:       {kind: scanner, fixed: true, powered: false, at: surgery}
  bench:         {kind: bench, fixed: true, at: ward}
  crate:         {kind: crate, fixed: true, container: true, at: ward}
  hamper:        {kind: hamper, fixed: true, container: true, at: ward}
  cage:          {kind: cage, fixed: true, container: true, open: true, at: ward}
  heater:        {kind: heater, fixed: true, powered: true, at: ward}
  radio:         {kind: radio, fixed: true, powered: true, at: ward}
  ward_window:   {kind: window, fixed: true, open: true, at: ward}
  counter:       {kind: counter, fixed: true, at: kitchen}
  fridge:        {kind: fridge, fixed: true, container: true, open: false, at: kitchen}
  kettle:        {kind: kettle, fixed: true, powered: false, at: kitchen}
  kitchen_window: {kind: window, fixed: true, open: false, at: kitchen}
  shelf:         {kind: shelf, fixed: true, at: storeroom}
  box:           {kind: box, fixed: true, container: true, at: storeroom}
  locker:        {kind: locker, fixed: true, container: true, open: false, at: storeroom}
  pen:           {kind: pen, on: desk}
  folder:        {kind: folder, on: desk}
  red_leash:     {kind: leash, color: red, on: desk}
  newspaper:     {kind: newspaper, on: chair}
  key:           {kind: key, in: drawer}
  thermometer:   {kind: thermometer, on: table}
  dirty_syringe: {kind: syringe, is: [dirty], on: table}
  clean_syringe: {kind: syringe, is: [clean], on: trolley}
  scalpel:       {kind: scalpel, on: trolley}
  ointment:      {kind: ointment, in: cabinet}
  white_towel:   {kind: towel, color: white, is: [wet], on: bench}
  green_towel:   {kind: towel, color: green, is: [dry], on: bench}
  blue_towel:    {kind: towel, color: blue, is: [dry], on: shelf}
  steel_bowl:    {kind: bowl, material: steel, size: large, on: bench}
  plastic_bowl:  {kind: bowl, material: plastic, size: small, on: counter}
  ball:          {kind: ball, in: crate}
  blanket:       {kind: blanket, in: cage}
  apple:         {kind: apple, on: counter}
  mug:           {kind: mug, color: yellow, on: counter}
  vaccine:       {kind: vaccine, in: fridge}
  juice:         {kind: juice, in: fridge}
  b1:            {kind: bandage, on: shelf}
  b2:            {kind: bandage, on: shelf}
  b3:            {kind: bandage, on: shelf}
  b4:            {kind: bandage, on: shelf}
  black_leash:   {kind: leash, color: black, on: shelf}
  c1:            {kind: collar, in: box}
  c2:            {kind: collar, in: box}
  c3:            {kind: collar, in: box}
  torch:         {kind: torch, in: locker}

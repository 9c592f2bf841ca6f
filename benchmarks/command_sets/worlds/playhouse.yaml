# Model-written without sight of the grammar. A mobile robot in a small theatre.
robot: {at: foyer}
things:
  foyer:      {kind: foyer, place: true}
  stage:      {kind: stage, place: true}
  workshop:   {kind: workshop, place: true}
  kitchen:    {kind: kitchen, place: true}
  me:         {kind: person, fixed: true, at: foyer}
  desk:       {kind: desk, fixed: true, at: foyer}
  cupboard:   {kind: cupboard, fixed: true, container: true, open: false, at: foyer}
  basket:     {kind: basket, fixed: true, container: true, at: foyer}
  lamp:       {kind: lamp, fixed: true, powered: true, at: foyer}
  bell:       {kind: bell, fixed: true, at: foyer}
  piano:      {kind: piano, fixed: true, at: stage}
  stool:      {kind: stool, fixed: true, at: stage}
  trunk:      {kind: trunk, fixed: true, container: true, open: false, at: stage}
  spotlight:  {kind: spotlight, fixed: true, powered: false, at: stage}
  fan:        {kind: fan, fixed: true, powered: true, at: stage}
  bench:      {kind: bench, fixed: true, at: workshop}
  shelf:      {kind: shelf, fixed: true, at: workshop}
  toolbox:    {kind: toolbox, fixed: true, container: true, open: true, at: workshop}
  bin:        {kind: bin, fixed: true, container: true, at: workshop}
  heater:     {kind: heater, fixed: true, powered: true, at: workshop}
  w1:         {kind: window, fixed: true, open: true, at: workshop}
  counter:    {kind: counter, fixed: true, at: kitchen}
  fridge:     {kind: fridge, fixed: true, container: true, open: false, at: kitchen}
  sink:       {kind: sink, fixed: true, container: true, at: kitchen}
  kettle:     {kind: kettle, fixed: true, powered: false, at: kitchen}
  radio:      {kind: radio, fixed: true, powered: false, at: kitchen}
  w2:         {kind: window, fixed: true, open: false, at: kitchen}
  t1:         {kind: ticket, on: desk}
  t2:         {kind: ticket, on: desk}
  t3:         {kind: ticket, on: desk}
  t4:         {kind: ticket, on: desk}
  pen:        {kind: pen, on: desk}
  key:        {kind: key, in: cupboard}
  umbrella:   {kind: umbrella, in: basket}
  red_hat:    {kind: hat, color: red, size: large, on: piano}
  black_hat:  {kind: hat, color: black, size: small, on: stool}
  green_hat:  {kind: hat, color: green, size: small, is: [torn], on: bench}
  script:     {kind: script, on: piano}
  crown:      {kind: crown, in: trunk}
  mask:       {kind: mask, in: trunk}
  hammer:     {kind: hammer, in: toolbox}
  n1:         {kind: nail, on: shelf}
  n2:         {kind: nail, on: shelf}
  n3:         {kind: nail, on: shelf}
  white_mug:  {kind: mug, color: white, is: [dirty], on: desk}
  yellow_mug: {kind: mug, color: yellow, is: [dirty], on: bench}
  blue_mug:   {kind: mug, color: blue, is: [clean], on: counter}
  apple:      {kind: apple, on: counter}
  towel:      {kind: towel, on: counter}
  juice:      {kind: juice, in: fridge}
  fork:       {kind: fork, in: sink}

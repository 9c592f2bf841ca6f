version: "3.1"

nlu:
  - intent: greet
    examples: |
      - hello
      - hello there
      - hi
      - hi there
      - hey
      - good morning
      - good afternoon
      - good evening

  - intent: ask_opening_hours
    examples: |
      - when are you open
      - when do you close
      - what are your opening hours
      - when does the workshop open
      - is the workshop open on Saturday
      - what time do you open tomorrow
      - how late are you open today
      - opening hours

  - intent: talk_to_robot
    examples: |
      - stop
      - stop the robot
      - halt
      - continue
      - never mind
      - put the red block in the bin
      - pick up the cup
      - bring me the juice
      - go to the kitchen
      - open the fridge
      - close the box
      - tidy up
      - let me teach you how to clear the table
      - whenever the door is open, close it
      - watch me
      - what can you do
      - what are you doing
      - where is the blue block

version: "3.1"

rules:
  - rule: Greet
    steps:
      - intent: greet
      - action: utter_greet

  - rule: Give the opening hours
    steps:
      - intent: ask_opening_hours
      - action: utter_opening_hours

  # The robot can be taught words that no training data has, so it also gets what the assistant is unsure of.
  - rule: Hand robot talk to Showtell
    steps:
      - or:
          - intent: talk_to_robot
          - intent: nlu_fallback
      - action: action_showtell
      - active_loop: action_showtell

  - rule: Listen on if the robot had nothing to ask
    steps:
      - or:
          - intent: talk_to_robot
          - intent: nlu_fallback
      - action: action_showtell
      - active_loop: null

  - rule: Take the conversation back
    condition:
      - active_loop: action_showtell
    steps:
      - action: action_showtell
      - active_loop: null

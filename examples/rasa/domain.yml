version: "3.1"

intents:
  - greet
  - ask_opening_hours
  - talk_to_robot

responses:
  utter_greet:
    - text: Welcome to the workshop. Ask me when we are open, or tell the robot what to do.
  utter_opening_hours:
    - text: The workshop is open from nine to five, Monday to Friday.

# As a form, it can keep the conversation. As an action, it runs on the action server.
forms:
  action_showtell:
    required_slots: []

actions:
  - action_showtell

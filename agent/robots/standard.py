"""The everyday primitives, from the built-in domain. A robot lists those that it has, and gets their phrases."""

from __future__ import annotations

from pathlib import Path

from showtell.task_memory.domain_files.reading import read_domain

__all__ = [
    "ARM", "CLOSE", "CLOSE_GRIPPER", "DRIVE", "GO", "HANDLING", "HAND_OVER", "MOVE_GRIPPER", "OPEN",
    "OPEN_GRIPPER", "PICK", "PRESS", "PUT_AT", "PUT_IN", "PUT_ON", "ROTATE", "SWITCH_OFF", "SWITCH_ON", "TURN",
]  # fmt: skip

FILE = Path(__file__).with_name("everyday.yaml")
DOMAIN = read_domain(FILE)

_NAMED = {(action.name, action.variant): action for action in DOMAIN.actions}

GO = _NAMED["go", ""]
DRIVE = _NAMED["drive", ""]
TURN = _NAMED["turn", ""]
ROTATE = _NAMED["rotate", ""]
PICK = _NAMED["pick", ""]
PUT_ON = _NAMED["put", "on"]
PUT_IN = _NAMED["put", "in"]
PUT_AT = _NAMED["put", "at"]
HAND_OVER = _NAMED["put", "with"]
OPEN = _NAMED["open", ""]
CLOSE = _NAMED["close", ""]
SWITCH_ON = _NAMED["switch_on", ""]
SWITCH_OFF = _NAMED["switch_off", ""]
PRESS = _NAMED["press", ""]
OPEN_GRIPPER = _NAMED["open_gripper", ""]
CLOSE_GRIPPER = _NAMED["close_gripper", ""]
MOVE_GRIPPER = _NAMED["move_gripper", ""]

ARM = (PICK, PUT_IN, HAND_OVER, PUT_ON, OPEN_GRIPPER, CLOSE_GRIPPER, MOVE_GRIPPER)
"""What an arm with a gripper can do. Where a phrase does not say "in" or "on", the first that suits is meant."""
HANDLING = (OPEN, CLOSE, SWITCH_ON, SWITCH_OFF, PRESS)
EVERY = (*ARM, *HANDLING, PUT_AT, GO, DRIVE, TURN, ROTATE)

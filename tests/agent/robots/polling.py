"""Waiting for a robot that runs on a thread or in a process of its own."""

import time


def until(happened):
    deadline = time.monotonic() + 120
    while not happened():
        assert time.monotonic() < deadline
        time.sleep(0.001)


def do(robot, action=None):
    if action:
        robot.start(action)
    until(lambda: robot.poll().status != "running")
    return robot.poll()

"""A chore as a line of data: what is said, and what then holds."""


def play(robot, lines, ending):
    """Lines are parted by " | ", and "?" is a question of that kind. A fact with "-" does not hold. Gives the facts."""
    said = lines.split(" | ")
    for line, after in zip(said, [*said[1:], ""], strict=True):
        if not line.startswith("?"):
            reply = robot.say(line)
            assert (reply.asks or "").startswith(after[1:]) and reply.asks if after.startswith("?") else not reply.asks
    assert [fact for fact in ending.split("; ") if (fact.lstrip("-") in reply.facts) == fact.startswith("-")] == []
    return reply.facts

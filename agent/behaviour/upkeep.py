"""The standing orders that keep rules such as "never leave the oven on"."""

from __future__ import annotations

from showtell.agent.behaviour.standing_orders import StandingOrder
from showtell.agent.grounding.prohibitions import Rules
from showtell.agent.grounding.scope import Scope
from showtell.grammar.frames import Achieve, AllOf, Description, If, Pronoun, Slot
from showtell.grammar.walking import replaced
from showtell.task_memory.bans import Ban
from showtell.task_memory.conditions import denied


class Upkeep:
    """Gives each such rule its order. A rule that was not given in this conversation starts held."""

    def __init__(self) -> None:
        self._orders: dict[Ban, StandingOrder] = {}

    def update(self, rules: Rules, orders: list[StandingOrder]) -> None:
        wanted = [ban for _, ban in rules.bans if ban.kind == "left"]
        for ended in [self._orders.pop(ban) for ban in list(self._orders) if ban not in wanted]:
            orders[:] = [order for order in orders if order is not ended]
        for ban in (ban for ban in wanted if ban not in self._orders):
            command = _order_for(ban)
            self._orders[ban] = StandingOrder(command, Scope(command), held=True, when_idle=True)
            orders.append(self._orders[ban])

    def start(self, bans: tuple[Ban, ...]) -> None:
        for ban in self._orders.keys() & bans:
            self._orders[ban].held = False


def _order_for(ban: Ban) -> If:
    assert ban.state
    said = ban.arguments[0].object
    thing = Description(said.noun, said.attributes, "any", said.relations) if isinstance(said, Description) else said
    seen, mended = (replaced(ban.state, Slot(ban.arguments[0].prep), term) for term in (thing, Pronoun("it", thing)))
    return If("whenever", AllOf((seen, ban.when)) if ban.when else seen, Achieve(denied(mended)))

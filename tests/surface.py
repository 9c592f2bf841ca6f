"""Everything that a program may rely on, as one line each. `python -m tests.surface` prints the lines."""

import argparse
import inspect
import re
from dataclasses import fields, is_dataclass
from importlib import import_module

from showtell import Agent, Session, SimulatedClock, Simulator, load_world, standard
from showtell.agent.cli.main import COMMANDS, command_line

MODULES = ("showtell", "showtell.robots", "showtell.testing")
_DERIVED = ("drives", "grasps", "placing", "is_repeatable", "kinds", "things", "values")
NOT_PROMISED = {"Agent.internals", "Session.recorder", "Scene.index", "Action.parameters"}
NOT_PROMISED |= {f"Primitive.{name}" for name in _DERIVED}
"""What the docs do not show. Nor do they name the tests of `RobotContract`."""
_DUNDERS = ("__enter__", "__exit__")


def python_api():
    agent = Agent(Simulator(load_world(), SimulatedClock()))
    made = {type(each): each for each in (agent, Session(agent), agent.robot, agent.clock)}
    for module in map(import_module, MODULES):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            yield path
            if inspect.isclass(value):
                yield from _class(path, value, made.get(value))
            elif inspect.isfunction(value):
                yield from _parameters(path, value)
    for name in standard.__all__:
        value = getattr(standard, name)
        yield f"showtell.standard.{name}"
        if not isinstance(value, tuple):
            yield f"showtell.standard.{name} is {value.name}({', '.join(value.parameters)}) {value.variant}".strip()
    agent.close()


def _class(path, kind, instance):
    own = [base for base in kind.__mro__ if base.__module__.split(".")[0] not in ("builtins", "typing")]
    if issubclass(kind, Exception):
        yield from (f"{path} is a {base.__name__}" for base in own[1:])
    elif "__init__" in {name for base in own for name in vars(base)} and not getattr(kind, "_is_protocol", False):
        hidden = tuple(
            f"{path}({name.partition('.')[2]})" for name in NOT_PROMISED if name.startswith(f"{kind.__name__}.")
        )
        yield from (line for line in _parameters(path, kind) if not line.startswith(hidden))
    names = {name for base in own for name in (*vars(base), *vars(base).get("__annotations__", ()))}
    names |= {field.name for field in fields(kind)} if is_dataclass(kind) else set(vars(instance) if instance else ())
    for name in sorted(names):
        if (not name.startswith(("_", "test_")) or name in _DUNDERS) and f"{kind.__name__}.{name}" not in NOT_PROMISED:
            yield f"{path}.{name}"
            if callable(member := getattr(kind, name, None)) and name not in _DUNDERS:
                yield from _parameters(f"{path}.{name}", member)


def _parameters(path, function):
    given = inspect.signature(function).parameters.values()
    for place, each in enumerate(one for one in given if one.name != "self" and not one.name.startswith("_")):
        where = f"at {place}" if each.kind is each.POSITIONAL_OR_KEYWORD else each.kind.description
        plain = isinstance(each.default, bool | int | float | str | None) or each.default == ()
        default = "required" if each.default is each.empty else f"= {each.default!r}" if plain else "optional"
        yield f"{path}({each.name}) {where}, {default}"


def commands():
    for name in COMMANDS:
        yield from _arguments(f"showtell {name}", _sub_commands(command_line(name))[name])


def _sub_commands(parser):
    return next((each.choices for each in parser._actions if isinstance(each, argparse._SubParsersAction)), {})


def _arguments(path, parser):
    yield path
    for action in parser._actions:
        if isinstance(action, argparse._HelpAction | argparse._SubParsersAction):
            continue
        count = {None: "one value", 0: "no value"}.get(action.nargs, f"{action.nargs} values")
        for name in action.option_strings or [action.dest.upper()]:
            yield f"{path} {name}: {count}{', required' if action.required and action.option_strings else ''}"
            yield from (f"{path} {name} {choice}" for choice in action.choices or ())
    for name, inner in _sub_commands(parser).items():
        yield from _arguments(f"{path} {name}", inner)


def console_lines():
    with Agent(Simulator(load_world(), SimulatedClock())) as agent:
        (listing,) = Session(agent).line("/help").said
    return [f"console {word}" for word in dict.fromkeys(re.findall(r"^/\w+", listing, re.MULTILINE))]


def routes():
    """Needs the web extra."""
    from showtell.agent.web.app import build_app
    from showtell.agent.web.guards import Access
    from showtell.agent.web.relay import Relay

    with Agent(Simulator(load_world(), SimulatedClock())) as agent:
        description = build_app(Relay(Session(agent), rate=1), Access())._app.openapi()
    for path, methods in description["paths"].items():
        for method, route in methods.items():
            yield f"http {method.upper()} {path}"
            yield from (f"http {method.upper()} {path} ?{each['name']}" for each in route.get("parameters", ()))
    for name, schema in description["components"]["schemas"].items():
        for field in schema.get("properties", ()):
            yield f"http {name}.{field}{', required' if field in schema.get('required', ()) else ''}"


if __name__ == "__main__":
    print(*python_api(), *commands(), *console_lines(), *routes(), sep="\n")

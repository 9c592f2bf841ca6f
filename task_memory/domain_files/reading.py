"""Domain files: what is in them, and how they are read."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Literal, TypeVar

from msgspec import Struct, field

from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain, singular
from showtell.lexicon.hints import hint, nearest, quoted
from showtell.lexicon.immutable import immutable
from showtell.lexicon.units import NUMBER, fits, unit, unit_words
from showtell.lexicon.words import is_known
from showtell.task_memory.conditions import all_of
from showtell.task_memory.directions import usual_way
from showtell.task_memory.documents import Document, NotNegative, read_document
from showtell.task_memory.domain import Domain, Fluent, GoalTask, Idiom, Process
from showtell.task_memory.domain_files import checks
from showtell.task_memory.domain_files.formulas import BadFormula, Formulas, names_in
from showtell.task_memory.effects import Effect
from showtell.task_memory.phrases import patterns, patterns_of, wordings
from showtell.task_memory.primitives import (
    DIRECTION,
    MESSAGE,
    REGION,
    SUBSTANCE,
    TEXT,
    USUAL_SECONDS,
    Primitive,
    Steering,
    is_value,
)
from showtell.task_memory.relations import BUILT_IN, DERIVED, OF_THE_THINGS
from showtell.task_memory.yaml_text import KeyPath

MOST_PARTS = 500
"""States, measures, actions, processes, tasks and the rest together."""
MOST_PARAMETERS = 6
MOST_BYTES = 1_000_000
MOST_WORDINGS_IN_ALL = 100_000
LONGEST_PHRASE = 20_000
"""In characters, with its lists of words written out."""

T = TypeVar("T")

_NAME = re.compile(r"[^\W\d][\w -]*")
_WORD_LIST = re.compile(r"<([^<>]*)>")
_DURATION = "duration"
_KEYWORDS = (TEXT, MESSAGE, DIRECTION, SUBSTANCE, REGION, NUMBER, "thing")
_MOTIONS = {"drive": ("metre", 0), "turn": ("degree", 0), "rotate": ("degree", 1)}
"""For each geometry that takes an amount, a unit that fits it, and how many things it takes."""
_RESERVED = frozenset({*OF_THE_THINGS, *DERIVED})


class _State(Struct):
    opposite: tuple[str, ...] = ()
    also: tuple[str, ...] = ()
    of: tuple[str, ...] = ()
    nouns: tuple[str, ...] = ()


class _Measure(Struct):
    unit: str = NUMBER


class _Verb(Struct):
    name: str | None = None
    parameters: dict[str, str] = {}
    phrases: tuple[str, ...] = ()
    suits: tuple[str, ...] = ()
    interaction: Literal["tell", "remind", "ask", "follow", "guide"] | None = None


class _Steering(Struct):
    positive: tuple[str, ...]
    negative: tuple[str, ...]
    assumed: bool = False
    usual: NotNegative | None = None
    slight: NotNegative | None = None
    sizes: dict[str, NotNegative] = {}


class _Action(_Verb):
    variant: str | None = None
    preconditions: tuple[str, ...] = ()
    effects: tuple[str, ...] = ()
    senses: tuple[str, ...] = ()
    gives: str | None = None
    seconds: NotNegative = USUAL_SECONDS
    cost: NotNegative = 1.0
    geometry: Literal["hover", "grasp", "release", "touch", "drive", "turn", "rotate"] | None = None
    steering: _Steering | None = None
    side_effects: tuple[str, ...] = field(default=(), name="side effects")
    needs_leave: bool = field(default=False, name="needs leave")
    repeatable: bool = False
    like: str | None = None


class _Task(_Verb, kw_only=True):
    goal: tuple[str, ...]
    reports: bool = False
    by: str | None = None
    timed: bool = False
    optional: bool = False
    undoes: tuple[str, ...] = ()
    afterwards: tuple[str, ...] = ()


class _Process(Struct):
    when: tuple[str, ...]
    effects: tuple[str, ...]
    parameters: dict[str, str] = {}
    seconds: NotNegative = 0.0
    cost: NotNegative = 0.0
    side_effects: tuple[str, ...] = field(default=(), name="side effects")


class _Idiom(Struct):
    phrases: tuple[str, ...]
    means: str
    condition: tuple[str, ...] = field(default=(), name="if")


class _File(Struct):
    words: dict[str, tuple[str, ...]] = {}
    states: dict[str, _State] = {}
    measures: dict[str, _Measure] = {}
    relations: tuple[str, ...] = ()
    actions: dict[str, _Action] = {}
    processes: dict[str, _Process] = {}
    tasks: dict[str, _Task] = {}
    idioms: tuple[_Idiom, ...] = ()
    substances: tuple[str, ...] = ()
    carriers: tuple[str, ...] = ()
    accepts: dict[str, str] = {}


def read_domain(path: Path, base: Domain | None = None) -> Domain:
    """What a file declares, which may use the states and measures of a `base`. Raises `BadInput`."""
    return domain_from(read_document(path, MOST_BYTES), base)


def domain_from(document: Document, base: Domain | None = None, *, checked: bool = True) -> Domain:
    """The tests check the built-in domains, so that no start has to: those have no `base`, or are not `checked`."""
    checked &= base is not None
    file = document.convert(_File, "a domain")
    count = sum(len(getattr(file, name)) for name in file.__struct_fields__)
    if not 0 < count <= MOST_PARTS:
        cause = f"it has {count:,} parts, and the limit is {MOST_PARTS}." if count else "this domain declares nothing."
        raise document.error((), cause)
    reader = _Reader(document, file, base or Domain(), checked)
    if checked:
        reader.check_size()
    words = reader.words()
    reader = replace(reader, known=reader.known.extended(words))
    actions = {key: reader.action(key, each) for key, each in file.actions.items()}
    tasks = {key: reader.task(key, each) for key, each in file.tasks.items()}
    domain = replace(
        words,
        actions=tuple(actions.values()),
        processes=tuple(reader.process(name, each) for name, each in file.processes.items()),
        tasks=(*tasks.values(), *(_timed(tasks[key]) for key, each in file.tasks.items() if each.timed)),
        idioms=tuple(reader.idiom(number, each) for number, each in enumerate(file.idioms)),
    )
    if base is not None and checked:
        verbs = {("actions", key): each for key, each in actions.items()}
        checks.check_phrases(document, verbs | {("tasks", key): task.declared for key, task in tasks.items()})
        checks.check_settles(document, domain, base)
    return domain


@immutable
class _Reader:
    document: Document
    file: _File
    known: Domain
    checked: bool

    def check_size(self) -> None:
        """Counts the wordings, which is much quicker than reading them."""
        file, count = self.file, 0
        parts: dict[KeyPath, _Verb | _Idiom] = {("actions", key): each for key, each in file.actions.items()}
        parts |= {("tasks", key): each for key, each in file.tasks.items()}
        parts |= {("idioms", number): each for number, each in enumerate(file.idioms)}
        for path, part in parts.items():
            for phrase in self._phrases(path, part.phrases):
                with suppress(ValueError):  # It is named when the phrase is read.
                    count += len(wordings(phrase))
                if count > MOST_WORDINGS_IN_ALL:
                    raise self.document.error(path, f"the phrases have more than {MOST_WORDINGS_IN_ALL:,} wordings.")

    def words(self) -> Domain:
        """The states, measures and relations, which the rest is written in."""
        states: dict[str, Fluent] = {}
        taken: dict[str, str] = {}
        for key, state in self.file.states.items():
            also, opposites, of = (tuple(map(plain, each)) for each in (state.also, state.opposite, state.of))
            name = self._name(("states", key))
            states[name] = Fluent(name, also, opposites, tuple(map(singular, of)), tuple(map(plain, state.nouns)))
            for word in () if of else (name, *also, *opposites):
                if word in _RESERVED:
                    raise self.document.error(("states", key), f'"{word}" is built in. Use it without declaring it.')
                if word in taken:
                    raise self.document.error(("states", key), f'"{word}" is a word for "{taken[word]}" already.')
                taken[word] = name
        measures = {}
        for key, measure in self.file.measures.items():
            if (name := self._name(("measures", key))) in taken:
                raise self.document.error(("measures", key), f'"{name}" is a state already.')
            if measure.unit != NUMBER and not unit(measure.unit):
                cause = f"{quoted(measure.unit)} is no unit that I know.{hint(measure.unit, unit_words())}"
                raise self.document.error(("measures", key, "unit"), cause)
            measures[name] = measure.unit
        relations = tuple(map(plain, self.file.relations))
        for name in {each.name for each in BUILT_IN}.intersection(relations):
            raise self.document.error(("relations",), f'"{name}" is built in. Use it without declaring it.')
        substances, carriers = (tuple(map(plain, each)) for each in (self.file.substances, self.file.carriers))
        accepts = {plain(kind): plain(kinds) for kind, kinds in self.file.accepts.items()}
        return Domain(states, measures, relations, substances=substances, carriers=carriers, accepts=accepts)

    def action(self, key: str, action: _Action) -> Primitive:
        path = ("actions", key)
        if action.like:
            return self._amended(path, action)
        declared = self._verb(
            path, action, (*action.preconditions, *action.effects, *action.side_effects, *action.senses)
        )
        formulas = Formulas(self.known, declared.types)
        if REGION in declared.types.values():
            raise self.document.error((*path, "parameters"), "only a task takes a region. An action is given things.")
        if (gives := _type(action.gives or "")) and gives != TEXT and not unit(gives):
            cause = f'"gives" must be a unit, "{NUMBER}" or "{TEXT}".{hint(gives, (TEXT, NUMBER, *unit_words()))}'
            raise self.document.error((*path, "gives"), cause)
        # A lab's "press" for shirts must not take the place of the one for buttons.
        others = (each for each in self.known.actions if each.name == declared.name and not each.variant)
        is_other = any(list(each.kinds.values()) != list(declared.kinds.values()) for each in others)
        return replace(
            declared,
            variant=action.variant or (" ".join(declared.kinds.values()) if is_other else ""),
            preconditions=self._read((*path, "preconditions"), action.preconditions, formulas.conditions),
            effects=self._effects(path, action, formulas),
            needs_leave=action.needs_leave,
            repeatable=action.repeatable,
            senses=self._read((*path, "senses"), action.senses, formulas.sensed),
            gives=gives,
            seconds=action.seconds,
            cost=action.cost,
            geometry=self._geometry(path, action.geometry or "", declared),
            steering=self._steering((*path, "steering"), action.steering, declared) if action.steering else None,
        )

    def _amended(self, path: KeyPath, action: _Action) -> Primitive:
        """A known action, with other conditions or another cost."""
        known = {f"{each.name} {each.variant}".strip(): each for each in self.known.actions}
        if (model := known.get(action.like or "")) is None:
            raise self.document.error(
                (*path, "like"), f'there is no action "{action.like}".{hint(action.like or "", known)}'
            )
        kept = {"suits": action.suits, "preconditions": action.preconditions}
        if action != _Action(
            like=action.like, suits=action.suits, preconditions=action.preconditions, needs_leave=action.needs_leave
        ):
            raise self.document.error(
                path, 'beside "like" there may be only "suits", "preconditions" and "needs leave".'
            )
        read = Formulas(self.known, model.types).conditions
        suits, needs = (self._read((*path, key), texts, read) for key, texts in kept.items())
        return replace(
            model,
            suits=suits or model.suits,
            preconditions=needs or model.preconditions,
            needs_leave=action.needs_leave,
        )

    def _effects(self, path: KeyPath, source: _Action | _Process, formulas: Formulas) -> tuple[Effect, ...]:
        return (
            *self._read((*path, "effects"), source.effects, formulas.effects),
            *self._read((*path, "side effects"), source.side_effects, formulas.side_effects),
        )

    def _geometry(self, path: KeyPath, geometry: str, declared: Primitive) -> str:
        if geometry in _MOTIONS:
            wanted, things = _MOTIONS[geometry]
            if [fits(each, wanted) for each in declared.values.values()] != [True] or len(declared.things) != things:
                takes = f"{'one thing and ' * things}one amount, in {wanted}s or a like unit"
                raise self.document.error((*path, "geometry"), f'an action with "{geometry}" takes just {takes}.')
        return geometry

    def _steering(self, path: KeyPath, said: _Steering, declared: Primitive) -> Steering:
        if [bool(unit(each)) for each in declared.values.values()] != [True]:
            raise self.document.error(path, '"steering" needs an action with one amount, and no direction or text.')
        positive, negative = (tuple(usual_way(plain(word)) for word in each) for each in (said.positive, said.negative))
        if not positive or not negative or set(positive) & set(negative):
            raise self.document.error(path, '"positive" and "negative" each need directions of their own.')
        sizes = {usual_way(plain(word)): size for word, size in said.sizes.items()}
        return Steering(positive, negative, said.assumed, said.usual, said.slight, sizes)

    def task(self, key: str, task: _Task) -> GoalTask:
        declared = self._verb(("tasks", key), task, task.goal)
        path, read = ("tasks", key), Formulas(self.known, declared.types).conditions
        goal = self._read((*path, "goal"), task.goal, read)
        afterwards = self._read((*path, "afterwards"), task.afterwards, read)
        for state in set(undoes := tuple(map(plain, task.undoes))) - {"open", "powered", *self.known.states}:
            cause = f'there is no state "{state}".{hint(state, ("open", "powered", *self.known.states))}'
            raise self.document.error((*path, "undoes"), cause)
        reports = task.reports or bool(task.interaction)
        return GoalTask(declared, all_of(goal), reports, task.by or "", "", undoes, afterwards, task.optional)

    def process(self, name: str, process: _Process) -> Process:
        path = ("processes", name)
        self._name(path)
        types = self._types(path, process.parameters, (*process.when, *process.effects, *process.side_effects))
        for parameter in (parameter for parameter, type in types.items() if is_value(type)):
            raise self.document.error((*path, "parameters"), f'a process takes only things, and "{parameter}" is none.')
        formulas = Formulas(self.known, types)
        when = self._read((*path, "when"), process.when, formulas.conditions)
        effects = self._effects(path, process, formulas)
        kinds = dict.fromkeys(types, "thing") | dict(Primitive(name, tuple(types), types=types).kinds)
        return Process(name, kinds, when, effects, process.seconds, process.cost)

    def idiom(self, number: int, idiom: _Idiom) -> Idiom:
        path = ("idioms", number)
        phrases = tuple(self._phrases(path, idiom.phrases))
        names = dict.fromkeys(re.findall(r"\{(\w+)", " ".join(phrases)), "thing")
        for name in set(re.findall(r"\{(\w+)", idiom.means)) - names.keys():
            raise self.document.error((*path, "means"), f"no phrase has {{{name}}}.{hint(name, names)}")
        for key, phrase in (("means", idiom.means), *(("phrases", each) for each in phrases if self.checked)):
            try:
                patterns_of(phrase)
            except ValueError as error:
                raise self.document.error((*path, key), f"{quoted(phrase)} {error}") from None
        condition = self._read((*path, "if"), idiom.condition, Formulas(self.known, names).conditions)
        return Idiom(phrases, idiom.means, all_of(condition))

    def _verb(self, path: tuple[str, str], verb: _Verb, formulas: tuple[str, ...]) -> Primitive:
        self._name(path)
        types = self._types(path, verb.parameters, (*formulas, *verb.suits))
        suits = self._read((*path, "suits"), verb.suits, Formulas(self.known, types).conditions)
        phrases = tuple(self._phrases(path, verb.phrases))
        declared = Primitive(
            verb.name or path[1], tuple(types), phrases, suits=suits, types=types, interaction=verb.interaction or ""
        )
        if verb.interaction and not declared.things:
            raise self.document.error((*path, "interaction"), 'an "interaction" needs a person as its first thing.')
        if MESSAGE in types.values() and (path[0] == "actions" or not verb.interaction):
            raise self.document.error((*path, "parameters"), 'only a task with an "interaction" takes a message.')
        for number, only in enumerate([(phrase,) for phrase in phrases] or [()]) if self.checked else ():
            try:
                list(patterns(replace(declared, phrases=only)))
            except BadInput as error:
                cause = f"t{str(error)[1:]}" if only else f'"{path[1]}" needs "phrases", to say how it is asked for.'
                raise self.document.error((*path, "phrases", number), cause) from None
        return declared

    def _types(self, path: KeyPath, parameters: Mapping[str, str], formulas: tuple[str, ...]) -> dict[str, str]:
        """A word such as "cup" or "bar" is a kind, and no unit, where something is said to hold of its parameter."""
        if len(parameters) > MOST_PARAMETERS:
            raise self.document.error((*path, "parameters"), f"there may be at most {MOST_PARAMETERS} parameters.")
        things = names_in(" ".join(formulas))
        types = {}
        for name, written in parameters.items():
            type = _type(written)
            is_kind = (
                type not in (SUBSTANCE, REGION, MESSAGE)
                and is_value(type)
                and (name in things or (name == type and type not in (TEXT, DIRECTION, NUMBER)))
            )
            types[name] = f"a {type}" if is_kind and _is_known_noun(type) else type
            if (
                not is_value(type)
                and name not in things
                and not _is_known_noun(type)
                and nearest(type, unit_words(), 0.7)
            ):
                cause = f"{quoted(type)} is no unit that I know.{hint(type, unit_words())}"
                raise self.document.error(
                    (*path, "parameters", name), f'{cause} For a kind of thing, write "a {type}".'
                )
        return types

    def _phrases(self, path: KeyPath, phrases: tuple[str, ...]) -> Iterator[str]:
        for number, phrase in enumerate(phrases):
            length = len(phrase)
            for name in _WORD_LIST.findall(phrase):
                if name not in self.file.words:
                    cause = f'there is no list "{name}" under "words".{hint(name, self.file.words)}'
                    raise self.document.error((*path, "phrases", number), cause)
                if (length := length + sum(map(len, self.file.words[name]))) > LONGEST_PHRASE:
                    cause = f"with its lists written out, a phrase may have at most {LONGEST_PHRASE:,} characters."
                    raise self.document.error((*path, "phrases", number), cause)
            yield _WORD_LIST.sub(lambda name: f"({'|'.join(self.file.words[name[1]])})", phrase)

    def _read(self, path: KeyPath, texts: tuple[str, ...], read: Callable[[str], tuple[T, ...]]) -> tuple[T, ...]:
        found: list[T] = []
        for number, text in enumerate(texts):
            try:
                found += read(text)
            except BadFormula as error:
                raise self.document.error((*path, number), str(error)) from None
        return tuple(found)

    def _name(self, path: tuple[str, str]) -> str:
        if not _NAME.fullmatch(path[1]):
            raise self.document.error(path, f"{quoted(path[1])} cannot be a name. Use letters, digits and spaces.")
        return plain(path[1])


def _type(written: str) -> str:
    """A keyword may be in any letter case. A unit's symbol is left as it is."""
    return written.lower() if written.lower() in _KEYWORDS else written


def _timed(task: GoalTask) -> GoalTask:
    """The same task, asked for with "for two minutes"."""
    own = task.declared
    declared = replace(
        own,
        name=f"{own.name} for a time",
        parameters=(*own.parameters, _DURATION),
        phrases=tuple(f"{phrase} for {{{_DURATION}}}" for phrase in own.phrases),
        types={**own.types, _DURATION: "seconds"},
    )
    return replace(task, declared=declared, duration=_DURATION)


def _is_known_noun(words: str) -> bool:
    """Whether these are a noun of English, and more than a unit's symbol."""
    return len(words) > 2 and all(map(is_known, plain(words).split()))

"""Commands from logical forms: tasks, their lists, conditions and loops."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise
from typing import Literal, cast

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.frames import (
    Achieve,
    And,
    Command,
    Description,
    Expected,
    Holds,
    If,
    InRange,
    Later,
    Not,
    Or,
    Pronoun,
    Quantity,
    Repeat,
    Role,
    Task,
    Term,
)
from showtell.grammar.framing import amounts
from showtell.grammar.framing.chains import Senseless, joint, members
from showtell.grammar.framing.excepting import of_the_kind, sparing, with_exceptions, without_rejected
from showtell.grammar.framing.habits import is_not_left, opposite
from showtell.grammar.framing.loops import merged
from showtell.grammar.framing.marks import is_command
from showtell.grammar.framing.plausibility import detour, implausibility
from showtell.grammar.framing.things import Things
from showtell.grammar.terms import is_plural, is_someone
from showtell.grammar.walking import find, parts
from showtell.lexicon.meanings import kinds
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import analyses

_NEEDLESS_OBJECT = 1.4
_STRAY_WORD = 1.5
_REASONS = {"purpose": "to", "aim": "so that", "means": "by"}
_TASK_ONLY = frozenset({"role", "extent", "without"})


class Commands:
    """Builds the commands of one text, in the order they were said.

    `skipped` gathers what no frame can hold, and `doubt` the cost of tasks that are unlikely in any scene.
    """

    def __init__(self) -> None:
        self.things = Things()
        self.skipped: list[str] = []
        self.doubt = 0.0
        self._objects: dict[FormNode, Term] = {}
        self._last: Task | None = None

    def command(self, node: FormNode, outer: tuple[FormNode, ...] = ()) -> Command:
        """The command of a node. `outer` are nodes around it whose roles and adverbs are meant for it."""
        self.skipped += node.values.get("vague", ())
        self.skipped += [_time_of_day(hour) for hour in node.edges.get("hour", ())]
        if topic := node.get("topic"):
            return self._about(topic, node["body"], outer)
        said = node.edges.get("loop", ())
        # Pronouns look back, so a bound is built where it was said: before its command, or after.
        early = [self._bound(loop) for loop in said] if node.value("said") == "first" else []
        command = self._bare(node, outer)
        if "otherwise" in node.edges and node.pred != "if":
            command = Or((command, self.command(node["otherwise"])))
        governs = node.pred == "scope"
        for at, bound in enumerate(early or map(self._bound, said)):
            if _is_meanwhile(bound, command):
                continue
            bracketed = at == 0 and (node["body"] if governs else node).pred == "group"
            loop = replace(bound, body=command)
            command = loop if bracketed else merged(loop, adjacent=at > 0 or not governs)
        for delay in node.edges.get("delay", ()):
            command = Later(command, amounts.duration(delay))
        return command

    def command_or_term(self, node: FormNode) -> Command | Term:
        return self.command(node) if is_command(node) else self.things.term(node)

    def mention(self, node: FormNode) -> Term:
        """Lets later pronouns stand for a thing, and "there" for where it is said to be."""
        term = self.things.term(node)
        places = term.relations[:1] if isinstance(term, Description) else ()
        self.things.discourse.note("", term, places)
        return term

    def _about(self, topic: FormNode, body: FormNode, outer: tuple[FormNode, ...]) -> Command:
        """A command whose thing is named before it: "the red tube, put it in the rack"."""
        term = self.mention(topic)
        # In "the door keeps banging, shut it", there are no "door keeps".
        self.doubt += _STRAY_WORD * 2 * ("compound" in topic.values)
        self.things.has_topic = True
        command = self.command(body, outer)
        if is_someone(term) or all(pronoun.refers != term for pronoun in find(command, Pronoun)):
            raise Senseless
        return command

    def _bare(self, node: FormNode, outer: tuple[FormNode, ...]) -> Command:
        around = (*outer, node)
        match node.pred:
            case "task" | "same":
                return self._task(node, (node, *outer))
            case "and" | "or" | "comma":
                return self._list(node, around)
            case "if":
                return self._conditional(node, around)
            case "order":
                return self._sequence(node, around)
            case "not":
                denied = self.command(node["body"], around)
                if is_not_left(node) and isinstance(denied, Achieve):
                    return Achieve(opposite(denied.condition))
                return Not(denied, "lasting" in node.values)
            case "scope" | "group":
                if node.pred == "group" and any(name in node.edges for name in _TASK_ONLY):
                    raise Senseless
                body = self.command(node["body"], around)
                return replace(body, ordered=False) if "order" in node.values and isinstance(body, And) else body
            case "achieve" if not any("particle" in n.values or n.edges.keys() & _TASK_ONLY for n in around):
                if (wanted := node["condition"].get("predicate")) and wanted.value("prep") == "for":
                    raise Senseless  # "I need it for the wiring" gives a reason.
                expects = tuple(self._expected(one) for part in node.edges.get("expects", ()) for one in members(part))
                return Achieve(self.things.condition(node["condition"]), expects)
        raise Senseless

    def _expected(self, node: FormNode) -> Expected:
        expected = self.things.condition(node["range"], noted=False)
        if not isinstance(expected, InRange):
            raise Senseless
        return Expected(cast(Literal["before", "holding", "after"], node.value("moment")), expected)

    def _list(self, node: FormNode, around: tuple[FormNode, ...]) -> Command:
        listed = members(node)
        for part, following in pairwise(listed):
            if "object" in part.edges and part.get("object") is following.get("object") and _is_whole(part):
                self.doubt += _NEEDLESS_OBJECT
        self.doubt += _STRAY_WORD * sum(_is_stray_word(part, part is listed[0]) for part in listed)
        if "misworded" in node.values and listed[0].value("verb") in word_set("going verbs"):
            raise Senseless
        steps: list[Command] = []
        for part in listed:
            step = self.command(part, around if part is listed[-1] else ())
            spliced = isinstance(step, And) and joint(node) == "and" and part.pred != "group"
            spliced = spliced and (part is listed[-1] or "order" not in part.values)
            new = list(step.steps) if spliced and isinstance(step, And) else [step]
            # "Ring the bell, but first open the door."
            steps = new + steps if "first" in part.values.get("mark", ()) else steps + new
        match steps:
            case [Not(denied, lasting), *between, Or(others)] if node.value("by") == ",":  # "Don't A, B or C."
                return Not(Or((denied, *between, *others)), lasting)
        steps = sparing(steps)
        if len(steps) == 1:
            return steps[0]
        self.doubt += sum(map(detour, steps, steps[1:]))
        if joint(node) == "or":
            return Or(tuple(steps))
        return And(tuple(steps), not any("order" in part.values for part in (node, listed[-1]) if part.pred != "group"))

    def _conditional(self, node: FormNode, around: tuple[FormNode, ...]) -> Command:
        if "said" in node.values:
            then = self.command(node["then"], around)
            condition = self.things.condition(node["condition"])
            discourse = None
        else:
            condition = self.things.condition(node["condition"])
            discourse = self.things.discourse.copy() if "otherwise" in node.edges else None
            then = self.command(node["then"], around)
        word = cast(Literal["if", "when", "whenever"], node.value("word"))
        if habits := [words for part in (node, node["then"]) for words in part.values.get("habit", ())]:
            word = "when" if word != "whenever" and habits[0].endswith("next time") else "whenever"
        if "otherwise" not in node.edges:
            return If(word, condition, then)
        if len(node.edges["otherwise"]) > 1:
            raise Senseless
        self.things.discourse = discourse or self.things.discourse
        return If(word, condition, then, self.command(node["otherwise"]))

    def _sequence(self, node: FormNode, around: tuple[FormNode, ...]) -> Command:
        if "said" in node.values:
            main, other = self.command(node["main"], around), self.command(node["other"])
        else:
            other, main = self.command(node["other"]), self.command(node["main"], around)
        pair = (main, other) if node.value("word") == "before" else (other, main)
        return And(tuple(step for part in pair for step in (part.steps if isinstance(part, And) else (part,))))

    def _bound(self, loop: FormNode) -> Repeat:
        """A loop that has yet to be given its body."""
        times, seconds, every = loop.get("times"), loop.get("seconds"), loop.get("every")
        until, while_ = loop.get("until"), loop.get("while")
        return Repeat(
            And(()),
            amounts.count(times) if times else None,
            amounts.duration(seconds) if seconds else None,
            self.things.condition(until) if until else None,
            self.things.condition(while_) if while_ else None,
            amounts.duration(every) if every else None,
        )

    def _task(self, node: FormNode, nodes: tuple[FormNode, ...]) -> Command:
        """A task, with what is said of it on any of the `nodes`. A `same` node repeats the last task's verb."""
        things, denials = self.things, self.things.denials
        verb, particles = self._verb(node, nodes)
        object, roles = self._arguments(node, nodes, verb, particles)
        if _is_no_task(node, verb, object):
            raise Senseless
        # Whom a thing is for makes no difference, once it is clear where it goes.
        for sake in (sake for part in nodes for sake in part.edges.get("sake", ())):
            is_a_time = any(
                isinstance(each, Quantity) or (isinstance(each, Description) and "unit" in kinds(each.noun))
                for each in parts(Things().term(sake))
            )
            if is_a_time or not (verb in word_set("operating verbs") or (roles and verb in word_set("handing verbs"))):
                raise Senseless
        if (
            verb in word_set("lifting verbs")
            and object
            and not particles
            and roles
            and roles[-1].prep in ("into", "onto")
        ):
            verb = "put"
        manner = [word for part in nodes for word in part.values.get("manner", ())]
        if verb not in word_set("lending verbs"):
            if any("lent" in part.values for part in nodes):
                raise Senseless
            manner += [words for part in nodes for words in part.values.get("awhile", ())]
        if (
            particles
            and verb in word_set("verbs with a direction")
            and particles[0] in ("up", "down")
            and all(role.prep == "by" and isinstance(role.object, Quantity) for role in roles)
        ):
            manner.insert(0, particles.pop(0))
        if len(particles) > 1:
            # "Turn it back on" is to turn it on.
            if "back" not in particles[:-1] and particles[-1] not in word_set("second particles"):
                raise Senseless
            manner.append(particles.pop(0 if particles[0] == "back" else -1))
        # Going somewhere to do something is going there and doing it.
        errand = node.get("purpose") if verb in word_set("going verbs") and not object else None
        manner += [words for part in nodes for words in self._adverbials(part, errand)]
        task = self._last = Task(" ".join([verb, *particles]), object, tuple(roles), tuple(manner))
        self.doubt += implausibility(task, "object" in node.edges)
        things.discourse.note(verb, object or (Pronoun("it") if "dropped" in node.values else None), task.roles)
        denied, things.denials = things.denials > denials, denials
        if denied and any("count" in said.edges for said in node.edges.get("object", ())):
            raise Senseless  # "Take at most two" is no rule, and does not say how many to take.
        command: Command = And((task, self.command(errand))) if errand else task
        if twin := next((part.value("twin") for part in nodes if "twin" in part.values), None):
            command = And((task, replace(task, verb=f"{verb} {twin}")))
        without = [deed for part in nodes for deed in part.edges.get("without", ())]
        if without and (denied or any(part.pred == "not" for part in nodes)):
            raise Senseless  # No rule says "never open it without knocking".
        if avoided := [
            Not(self.command(deed)) for deed in without if deed.value("verb") not in word_set("verbs never planned")
        ]:
            command, self._last = And((*avoided, command)), task
        return Not(command) if denied else command

    def _verb(self, node: FormNode, nodes: tuple[FormNode, ...]) -> tuple[str, list[str]]:
        particles = [word for part in nodes for word in part.values.get("particle", ())]
        if node.pred != "same":
            return node.value("verb"), particles
        if self._last is None:
            raise Senseless
        verb, *shared = self._last.verb.split()
        return verb, particles or shared

    def _arguments(
        self, node: FormNode, nodes: tuple[FormNode, ...], verb: str, particles: list[str]
    ) -> tuple[Term | None, list[Role]]:
        said = node.edges.get("object", ())
        model = self._last if node.pred == "same" else None
        if len(said) > 1:
            raise Senseless
        object = self._object(said[0], verb) if said else model.object if model else None
        if (
            said
            and "yonder" in said[0].values
            and verb in word_set("carrying verbs")
            and not any("role" in n.edges for n in nodes)
        ):
            raise Senseless  # In "take the cup over there", that is where it is to go.
        if "dropped" in node.values and not said and not _needs_no_object(verb, particles):
            object = self._dropped(verb)
        roles = [
            role for part in nodes for one in part.edges.get("role", ()) for role in self.things.roles(one, object)
        ]
        if any("whereabouts" in one.values for part in nodes for one in part.edges.get("role", ())):
            prep = (
                "with"
                if verb in word_set("carrying verbs") and object
                else "to"
                if verb in word_set("going verbs")
                else "at"
            )
            roles = [replace(role, prep=prep) if role.prep == "at" else role for role in roles]
        if Role("to", Pronoun("here")) in roles and len(roles) > 1 and roles[-1].prep == "to":
            roles.remove(Role("to", Pronoun("here")))  # "Bring it here to me."
        rejected = next((part["rejected"] for part in nodes if "rejected" in part.edges), None)
        other = Things().term(rejected) if rejected and rejected.pred == "thing" else None
        if isinstance(object, Description) and isinstance(other, Description):
            object = without_rejected(object, other, roles)
            roles = [replace(role, object=of_the_kind(role.object, other)) for role in roles]
        if any(not role.prep.startswith("not ") for role in roles):
            roles = [role for role in roles if not role.prep.startswith("not ")]  # "In the sink and not in the bin."
        if model and "parallel" in node.values and all(role.prep != roles[0].prep for role in model.roles):
            raise Senseless
        if model and roles and roles[0].prep in ("in", "on") and Role("to", Pronoun("me")) in model.roles:
            self.doubt += 1.5  # In "give me the pen and the mug on the desk", the desk is where the mug is.
        if isinstance(object, Description) and any("whichever" in part.values for part in nodes):
            object = replace(object, limit="any") if object.limit == "the" else object
        if model and "likewise" in node.values:
            roles = [*model.roles, *roles]
        if isinstance(object, Pronoun) and any(role.object == object.refers for role in roles):
            object = Pronoun(object.word) if said else None  # Nothing is put in itself.
        if (
            verb in word_set("fetching verbs")
            and not roles
            and any("favour" in part.values.get("mark", ()) for part in nodes)
        ):
            roles.append(Role("to", Pronoun("me")))
        return with_exceptions(object, roles)

    def _object(self, node: FormNode, verb: str) -> Term:
        """A verb's object. For the second of two verbs that share "a block", it is the same block."""
        if (shared := self._objects.get(node)) is None:
            term = self._objects[node] = self.things.object(node, verb)
            return term
        if isinstance(shared, Description) and shared.limit not in ("the", "all"):
            return Pronoun("them" if is_plural(shared) else "it", shared)
        return shared

    def _dropped(self, verb: str) -> Term | None:
        refers = self.things.discourse.acted_on("", verb)
        return Pronoun("them" if is_plural(refers) else "it", refers) if refers else None

    def _adverbials(self, node: FormNode, errand: FormNode | None) -> list[str]:
        """Distances, results and reasons, as words for a task's manner."""
        found = [amounts.said(extent) for extent in node.edges.get("extent", ())]
        for result in node.edges.get("result", ()):
            found += [
                word for quality in (result, *result.edges.get("also", ())) for word in self.things.qualities(quality)
            ]
        for relation, opening in _REASONS.items():
            for reason in node.edges.get(relation, ()):
                if reason is not errand:
                    found.append(f"{opening} {_worded(reason, relation)}")
        return found


def _time_of_day(hour: FormNode) -> str:
    return f"at {amounts.number(hour):g} {hour.value('clock')}".strip()


def _is_no_task(node: FormNode, verb: str, object: Term | None) -> bool:
    """Whether words that look like an order are something else: "let me see", "do you ever", "she must go home"."""
    if verb in word_set("verbs that are no deeds"):
        return True
    if "vague" in node.values and not node.edges and any(use.word_class == "noun" for use in analyses(verb)[:1]):
        return True  # "Frost tonight."
    if "subject" in node.values:
        said = node["object"]
        return (
            "person" in said.values
            or kinds(said.value("noun")) - {"concrete"} == {"person"}
            or (object is not None and is_someone(object))
        )
    if (
        "misworded" in node.values
        and verb in word_set("going verbs")
        and node.value("form") == "ing"
        and object is None
    ):
        return True
    if "able" in node.values and (things := node.get("object")) and not node.edges.keys() - {"object"}:
        # "Can you open doors?" asks what the robot can do.
        return "number" in things.values and not (things.edges or things.values.keys() & {"limit", "share"})
    return (verb, object) in (("let", Pronoun("me")), ("do", Pronoun("you"))) or (verb == "forget" and bool(object))


def _is_meanwhile(bound: Repeat, body: Command) -> bool:
    """Whether "while" bounds no loop: "close the door while I find my keys" is done once, and now."""
    done_once = isinstance(body, Task) and body.verb.partition(" ")[0] in word_set("verbs done once")
    return done_once and isinstance(bound.while_, Holds) and bound.while_.terms[:1] == (Pronoun("me"),)


def _is_stray_word(step: FormNode, is_first: bool) -> bool:
    """Whether a step of a list is one word that is no skill and seldom a verb, as in "good job, now open it"."""
    found = analyses(step.value("verb")) if "untaught" in step.values and not step.edges else ()
    return bool(found) and found[0].word_class not in (("verb",) if is_first else ("verb", "noun"))


def _is_whole(task: FormNode) -> bool:
    """Whether a verb is likely to do without an object, as in "tidy up and close the door"."""
    return "needs" in task.values or _needs_no_object(task.value("verb"), task.values.get("particle", []))


def _needs_no_object(verb: str, particles: list[str]) -> bool:
    """Whether it is whole as it is, like "clean up" and "pack up" but not "pick up"."""
    return particles == ["up"] and verb not in word_set("verbs that need an object with up")


def _worded(node: FormNode, relation: str) -> str:
    from showtell.grammar import english

    if relation == "aim":
        return english.condition(Things().condition(node))
    return (english.command if relation == "purpose" else english.doing)(Commands().command(node))

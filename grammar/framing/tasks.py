"""Tasks from logical forms: a verb with its particles, object, roles and manner."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.distribution import for_each, in_order, paired
from showtell.grammar.frames import (
    ANY_NOUN,
    SAME_NOUN,
    And,
    Command,
    Description,
    Not,
    Pronoun,
    Quantity,
    Role,
    Task,
    Term,
)
from showtell.grammar.framing import amounts
from showtell.grammar.framing.chains import Senseless, sensible
from showtell.grammar.framing.conditions import Conditions
from showtell.grammar.framing.excepting import of_the_kind, only, with_exceptions, without_rejected
from showtell.grammar.framing.plausibility import implausibility
from showtell.grammar.terms import is_plural, is_someone
from showtell.grammar.times import duration
from showtell.grammar.walking import parts
from showtell.lexicon.meanings import kinds
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import analyses

_REASONS = {"purpose": "to", "aim": "so that", "means": "by"}
_NAME_FOR_A_VERB = 3.0


class Tasks:
    """Builds the tasks of one text. A task may hold other commands, such as what it is done for or without.

    `aside` builds one that later pronouns do not look into.
    """

    def __init__(self, things: Conditions, aside: Callable[[FormNode], Command]) -> None:
        self.things = things
        self._aside = aside
        self._objects: dict[FormNode, Term] = {}
        self._last: Task | None = None

    def task(self, node: FormNode, nodes: tuple[FormNode, ...], inner: Callable[[FormNode], Command]) -> Command:
        """A task, with what is said of it on any of the `nodes`. A `same` node repeats the last task's verb.

        `inner` builds the commands that it holds. It is not stored, since that would make a reference cycle.
        """
        things, denials = self.things, self.things.denials
        verb, particles = self._verb(node, nodes)
        object, roles = self._arguments(node, nodes, verb, particles)
        if _is_no_task(node, verb, object):
            raise Senseless
        if "unaided" in node.values and not (roles or "object" in node.edges):
            raise Senseless  # In "wash yourself", that is what is to be washed.
        # Whom a thing is for makes no difference, once it is clear where it goes.
        for sake in (sake for part in nodes for sake in part.edges.get("sake", ())):
            if any(map(_counts, parts(Conditions().term(sake)))) or not (
                verb in word_set("operating verbs") or (roles and verb in word_set("handing verbs"))
            ):
                raise Senseless
        is_moved_in = bool(object and roles) and roles[-1].prep in ("into", "onto")
        if verb in word_set("lifting verbs") and is_moved_in and not particles:
            verb = "put"
        manner = [word for part in nodes for word in part.values.get("manner", ())]
        if verb not in word_set("lending verbs"):
            if any("lent" in part.values for part in nodes):
                raise Senseless
            manner += [words for part in nodes for words in part.values.get("awhile", ())]
        only_how_far = all(role.prep == "by" and isinstance(role.object, Quantity) for role in roles)
        if particles[:1] in (["up"], ["down"]) and verb in word_set("verbs with a direction") and only_how_far:
            manner.insert(0, particles.pop(0))
        if len(particles) > 1:
            # "Turn it back on" is to turn it on.
            if "back" not in particles[:-1] and particles[-1] not in word_set("second particles"):
                raise Senseless
            manner.append(particles.pop(0 if particles[0] == "back" else -1))
        # Going somewhere to do something is going there and doing it.
        errand = node.get("purpose") if verb in word_set("going verbs") and not object else None
        if verb in word_set("verbs of finding") and (aim := node.get("purpose")):
            errand = aim if aim.value("verb") in word_set("verbs with a hearer") else None
        # So is washing a thing to put it somewhere.
        if verb in word_set("treating verbs") and (aim := node.get("purpose")) and _is_of_the_same_thing(aim):
            errand = aim if aim.value("verb") in word_set("carrying verbs") else None
        if verb in word_set("carrying verbs") and not (roles or particles) and _is_bare(node.get("purpose")):
            things.doubt += _NAME_FOR_A_VERB  # "Take the book to Bob."
        manner += [words for part in nodes for words in self._adverbials(part, errand)]
        task = self._last = Task(" ".join([verb, *particles]), object, tuple(roles), tuple(manner))
        things.doubt += implausibility(task, "object" in node.edges)
        things.discourse.note(verb, object or (Pronoun("it") if "dropped" in node.values else None), task.roles)
        denied, things.denials = things.denials > denials, denials
        if denied and "narrowed" in node.edges:
            raise Senseless  # "No mugs, only the green one" does not forbid the green one.
        if denied and any("count" in said.edges for said in node.edges.get("object", ())):
            raise Senseless  # "Take none of the three" is no rule about a count.
        match object:
            case Description(noun, (), _, (Role("except", Description(limit="the") as one),)) if (
                denied and noun == ANY_NOUN
            ):
                task, denied = replace(task, object=one), False  # "Put nothing but the peg in the jar."
        command: Command = And((task, inner(errand))) if errand else paired(task)
        if verb in word_set("going verbs") and command == task:
            command = _by_way_of(task)
        if sources := _each_source(task, nodes):
            command = for_each(sources, command)
        for first in (said for part in nodes for said in part.edges.get("foremost", ())):
            command = sensible(in_order(task, Conditions().term(first), is_last="hindmost" in first.values))
        if twin := next((part.value("twin") for part in nodes if "twin" in part.values), None):
            command = And((task, replace(task, verb=f"{verb} {twin}")))
        without = [deed for part in nodes for deed in part.edges.get("without", ())]
        if without and (denied or any(part.pred == "not" for part in nodes)):
            raise Senseless  # No rule says "never open it without knocking".
        if avoided := [
            Not(inner(deed), meanwhile=True)
            for deed in without
            if deed.value("verb") not in word_set("verbs never planned")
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
        if "toggled" in node.values and {*shared, *particles} != {"on", "off"}:
            raise Senseless  # "Turn it off, then back on."
        return verb, particles or shared

    def _arguments(
        self, node: FormNode, nodes: tuple[FormNode, ...], verb: str, particles: list[str]
    ) -> tuple[Term | None, list[Role]]:
        said = node.edges.get("object", ())
        model = self._last if node.pred == "same" else None
        if len(said) > 1:
            raise Senseless
        object = self._object(said[0], verb) if said else model.object if model else None
        phrases = [one for part in nodes for one in part.edges.get("role", ())]
        if said and "yonder" in said[0].values and verb in word_set("carrying verbs") and not phrases:
            raise Senseless  # In "take the cup over there", that is where it is to go.
        if "dropped" in node.values and not said and not _needs_no_object(verb, particles):
            object = self._dropped(verb)
        roles = [role for one in phrases for role in self.things.roles(one, object)]
        buts = (one for one in phrases if "bare" in one.values)
        if any(buts) and isinstance(object, Description) and object.limit == "the" and len(roles) == 1:
            raise Senseless  # "The kiln but the fan" leaves nothing out.
        last = [one.get("object") for one in phrases][-1:]
        if last and last[0] and roles and (retracted := last[0].get("retracts")):
            object, roles[-1] = _corrected(object, roles[-1], last[0].value("noun"), Conditions().term(retracted))
        is_proper = any("proper" in one.values for one in phrases)
        if is_proper and object == Description(ANY_NOUN, (), "all"):
            raise Senseless  # Not everything belongs in one place, so that place says which things are meant.
        if any("whereabouts" in one.values for one in phrases):
            carries = object and verb in word_set("carrying verbs")
            prep = "with" if carries else "to" if verb in word_set("going verbs") else "at"
            roles = [replace(role, prep=prep) if role.prep == "at" else role for role in roles]
        if Role("to", Pronoun("here")) in roles and len(roles) > 1 and roles[-1].prep == "to":
            roles.remove(Role("to", Pronoun("here")))  # "Bring it here to me."
        for some in (some for part in nodes for some in part.edges.get("narrowed", ())):
            object = only(object, Conditions().term(some))
        rejected = next((part["rejected"] for part in nodes if "rejected" in part.edges), None)
        other = Conditions().term(rejected) if rejected and rejected.pred == "thing" else None
        if isinstance(object, Description) and isinstance(other, Description):
            object = without_rejected(object, other, roles)
            roles = [replace(role, object=of_the_kind(role.object, other)) for role in roles]
        if any(not role.prep.startswith("not ") for role in roles):
            roles = [role for role in roles if not role.prep.startswith("not ")]  # "In the sink and not in the bin."
        if model and "parallel" in node.values and all(role.prep != roles[0].prep for role in model.roles):
            raise Senseless
        if model and roles and roles[0].prep in ("in", "on") and Role("to", Pronoun("me")) in model.roles:
            self.things.doubt += 1.5  # In "give me the pen and the mug on the desk", the desk is where the mug is.
        if isinstance(object, Description) and any("whichever" in part.values for part in nodes):
            object = replace(object, limit="any") if object.limit == "the" else object
        is_offered = (
            Role("to", Pronoun("me")) in roles or self.things.in_a_question or any(n.pred == "not" for n in nodes)
        )
        if said and isinstance(object, Description) and _is_every_such(said[0]) and not is_offered:
            object = replace(object, limit="all", count=None)
        if model and "likewise" in node.values:
            roles = [*model.roles, *roles]
        if isinstance(object, Pronoun) and any(role.object == object.refers for role in roles):
            object = Pronoun(object.word) if said else None  # Nothing is put in itself.
        is_a_favour = any("favour" in part.values.get("mark", ()) for part in nodes)
        if is_a_favour and not roles and verb in word_set("fetching verbs"):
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
        """Degrees of fullness, results and reasons, as words for a task's manner."""
        found = [amounts.said(extent) for extent in node.edges.get("extent", ())]
        found += [f"within {duration(amounts.duration(limit))}" for limit in node.edges.get("deadline", ())]
        for result in node.edges.get("result", ()):
            found += [
                word for quality in (result, *result.edges.get("also", ())) for word in self.things.qualities(quality)
            ]
        for relation, opening in _REASONS.items():
            for reason in node.edges.get(relation, ()):
                if reason is not errand:
                    found.append(f"{opening} {self._worded(reason, relation)}")
        return found

    def _worded(self, node: FormNode, relation: str) -> str:
        from showtell.grammar import english

        if relation == "aim":
            return english.condition(Conditions().condition(node))
        return (english.command if relation == "purpose" else english.doing)(self._aside(node))


def _by_way_of(task: Task) -> Command:
    """ "Go to the yard via the shed" goes to the shed first."""
    stops = (Task(task.verb, None, (Role("to", role.object),)) for role in task.roles if role.prep == "via")
    last = replace(task, roles=tuple(role for role in task.roles if role.prep != "via"))
    return And((*stops, last)) if last != task and last.roles and task.object is None else task


def _each_source(task: Task, nodes: tuple[FormNode, ...]) -> Term | None:
    """The boxes of "a peg from each box". With "from the boxes", it is one peg in all."""
    if not isinstance(thing := task.object, Description) or thing.limit in ("the", "all"):
        return None
    said = (*nodes[0].edges.get("object", ()), *nodes)
    phrases = (one for part in said for name in ("role", "relation") for one in part.edges.get(name, ()))
    places = (place for one in phrases if (place := one.get("object")))
    nouns = {each.value("noun") for each in places if each.value("limit") == "all" and "number" not in each.values}
    sources = (
        role.object for role in (*task.roles, *thing.relations) if role.prep in word_set("prepositions of source")
    )
    return next((each for each in sources if isinstance(each, Description) and each.noun.split()[-1] in nouns), None)


def _is_every_such(thing: FormNode) -> bool:
    """In an order, "anything that is on" and "any jars that are empty" are all of those."""
    is_any = "whichever" in thing.values or (thing.value("limit") == "any" and "number" in thing.values)
    is_counted = "count" in thing.edges or "several" in thing.values
    said = ("which", "relation", "attribute") if "whichever" in thing.values else ("which",)
    return is_any and not is_counted and any(each in thing.edges for each in said)


def _is_of_the_same_thing(purpose: FormNode) -> bool:
    thing = purpose.get("object")
    return thing is None or (thing.pred == "pronoun" and "role" in purpose.edges)


def _is_bare(task: FormNode | None) -> bool:
    return task is not None and not task.edges


def _counts(part: object) -> bool:
    """Whether what follows "for" says how long or how often, and not for whose sake: "a bit", "every peg"."""
    if not isinstance(part, Description):
        return isinstance(part, Quantity)
    return "unit" in kinds(part.noun) or (part.limit != "the" and not is_someone(part))


def _is_no_task(node: FormNode, verb: str, object: Term | None) -> bool:
    """Whether words that look like an order are something else: "let me see", "do you ever", "she must go home"."""
    if verb in word_set("verbs that are no deeds"):
        return True
    is_timed = "vague" in node.values or any("clock" not in each.edges for each in node.edges.get("timing", ()))
    if is_timed and node.edges.keys() <= {"timing"} and any(use.word_class == "noun" for use in analyses(verb)[:1]):
        return True  # "Frost tonight."
    if "subject" in node.values:
        said = node["object"]
        return (
            "person" in said.values
            or kinds(said.value("noun")) - {"concrete"} == {"person"}
            or (object is not None and is_someone(object))
        )
    is_going = verb in word_set("going verbs") and node.value("form") == "ing"
    if is_going and "misworded" in node.values and object is None:
        return True
    if "able" in node.values and (things := node.get("object")) and not node.edges.keys() - {"object"}:
        # "Can you open doors?" asks what the robot can do.
        return "number" in things.values and not (things.edges or things.values.keys() & {"limit", "share"})
    return (verb, object) in (("let", Pronoun("me")), ("do", Pronoun("you"))) or (verb == "forget" and bool(object))


def is_whole(task: FormNode) -> bool:
    """Whether a verb is likely to do without an object, as in "tidy up and close the door"."""
    return "needs" in task.values or _needs_no_object(task.value("verb"), task.values.get("particle", []))


def _needs_no_object(verb: str, particles: list[str]) -> bool:
    """Whether it is whole as it is, like "clean up" and "pack up" but not "pick up"."""
    return particles == ["up"] and verb not in word_set("verbs that need an object with up")


def _corrected(object: Term | None, role: Role, noun: str, retracted: Term) -> tuple[Term | None, Role]:
    """In "put the red cup on the cart, I mean the blue one", the last words are about the cup, and the cart stays."""
    new = role.object
    if not (isinstance(object, Description) and isinstance(new, Description) and isinstance(retracted, Description)):
        return object, role
    if noun == SAME_NOUN and not (new.attributes or new.relations) and new.limit != "the" and is_plural(object):
        # "Four pegs in the jar, I mean one."
        counted = replace(object, limit=1 if new.limit == "any" else new.limit, count=None)
        return counted, replace(role, object=retracted)
    contrasts = noun == SAME_NOUN and bool(object.attributes) and not retracted.attributes
    if contrasts or noun == object.noun != retracted.noun:
        return replace(new, noun=object.noun), replace(role, object=retracted)
    return object, role

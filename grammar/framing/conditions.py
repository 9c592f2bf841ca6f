"""Conditions from logical forms: clauses, their predicates, and their denials."""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.frames import (
    ANSWER,
    ANY_NOUN,
    DURATION,
    SAME_NOUN,
    TIME_OF_DAY,
    AllOf,
    AnyOf,
    Condition,
    Description,
    Holds,
    InRange,
    Negated,
    Quantity,
    Role,
    Term,
)
from showtell.grammar.framing import amounts, measures
from showtell.grammar.framing.chains import LISTS, Senseless, joint, members
from showtell.grammar.framing.events import event, is_event, is_working
from showtell.grammar.framing.occasions import during, occasion
from showtell.grammar.framing.relatives import GAP, with_own_exceptions
from showtell.grammar.framing.things import UNLIKELY, Things
from showtell.grammar.terms import is_quantified, is_someone
from showtell.lexicon import tables
from showtell.lexicon.word_lists import word_map, word_set
from showtell.lexicon.words import analyses


class Conditions(Things):
    """Builds the conditions of one text, and the terms in and around them."""

    _last_said: FormNode | None = None
    _repeated: tuple[FormNode, ...] = ()

    def condition(self, node: FormNode, noted: bool = True) -> Condition:
        """A clause. Unless it is `noted`, later pronouns do not stand for its things."""
        match node.pred:
            case "holds" if "resumed" in node.values and node["predicate"].pred == "exists":
                raise Senseless  # In "there are three in it", the last words say where.
            case "holds":
                denials = self.denials
                subject = self.object(node["subject"])
                denied, self.denials = self.denials > denials, denials
                holds = self._predicate(node["predicate"], subject, "finite" in node.values, noted)
                holds = _negated(holds) if denied else holds
                if noted:
                    self._note_if_lacking(holds)
                holds = _exclusive(holds, node)
                if lasted := node.get("lasted"):
                    return AllOf((holds, InRange(DURATION, (), amounts.duration(lasted), None, "second")))
                return holds
            case "not":
                return _negated(self.condition(node["of"], noted))
            case "day" if days := during(occasion(node["timing"])):
                return days
            case "hour":
                at = occasion(node["timing"])
                if len(at.minutes) != 1:
                    raise Senseless
                low, high = (at.minutes[0], None) if node.value("side") == "after" else (None, at.minutes[0])
                return InRange(TIME_OF_DAY, (), low, high, "minute", at.either_half)
            case "answered":
                return Holds(node.value("word"), (ANSWER,))
            case "group":
                return self.condition(node["body"], noted)
            case "and" | "or" | "comma":
                parts = tuple(self.condition(member, noted) for member in members(node))
                return AllOf(parts) if joint(node) == "and" else AnyOf(parts)
        raise Senseless

    def _note_if_lacking(self, clause: Condition) -> None:
        """After "if there is no peg in the jar", "one" is a peg from elsewhere, and "there" is the jar."""
        match clause:
            case Negated(
                Holds("exists", (Description(limit="any", relations=(*own, Role("in" | "on") as place)) as kind,))
            ):
                self.discourse.note("", replace(kind, relations=tuple(own)), (place,))

    def _predicate(self, node: FormNode, subject: Term, finite: bool, noted: bool) -> Condition:
        if node.pred in LISTS:
            if not finite and any("object" in each.edges and each.pred == "task" for each in members(node)):
                raise Senseless  # In "wait for it to open and then ring the bell", it is the robot that rings.
            last = members(node)[-1]
            if last.pred == "identity" and node["first"].pred != "identity" and _is_left_out(last["object"]):
                raise Senseless  # "Is everything off but the pump?"
            parts = tuple(self._predicate(member, subject, finite, noted) for member in members(node))
            return AllOf(parts) if joint(node) == "and" else AnyOf(parts)
        if node.pred == "likewise":  # "If the fan is on but the lamp isn't."
            if self._last_said is None or node in self._repeated:
                raise Senseless  # What it repeats may hold this very clause.
            self._repeated += (node,)
            return self._predicate(self._last_said, subject, finite, noted)
        if node.pred != "not":
            self._last_said = node
        if node.pred == "located":  # "Is anything on in the shed?"
            (where,) = self.roles(node["where"])[:1]
            if isinstance(subject, Description):
                there = replace(subject, relations=(*subject.relations, where))
                return self._predicate(node["state"], there, finite, noted)
            return AllOf(
                (self._predicate(node["state"], subject, finite, noted), Holds(where.prep, (subject, where.object)))
            )
        if node.pred == "not":
            return _not_of_each(self._predicate(node["of"], subject, finite, noted))
        denials = self.denials
        holds = self._simple_predicate(node, subject, finite)
        if isinstance(holds, Holds) and len(holds.terms) == 2 and holds.relation in word_map("prepositions of absence"):
            return _not_of_each(replace(holds, relation=word_map("prepositions of absence")[holds.relation]))
        said = (each.value("word") for each in node.edges.get("adverb", ()))
        if adverbs := [word for word in said if word not in tables.listed("idle manners")]:
            if not isinstance(holds, Holds):
                raise Senseless
            holds = replace(holds, relation=" ".join((*adverbs, holds.relation)))  # "Rarely on" is not "on".
        if noted:
            things = [term for term in holds.terms if not is_someone(term)]
            self.discourse.note("", things[0] if things else None, tuple(Role("at", term) for term in things[1:2]))
        denied, self.denials = self.denials > denials, denials
        whole: Condition = holds
        if "posture" in node.values and (subject == GAP or is_someone(subject)):
            whole = AllOf((Holds(node.value("posture"), (subject,)), holds))
        if contents := node.get("contents"):  # "It holds 5 ml of water."
            whole = AllOf((holds, Holds("contains", (subject, self.term(contents)))))
        return _negated(whole) if denied else _not_of_each(whole) if "denied" in node.values else whole

    def _simple_predicate(self, node: FormNode, subject: Term, finite: bool) -> Holds | InRange:
        other = node.get("object")
        if other and "subject" in other.values:
            raise Senseless  # In "when I get in I sit down", nobody is "in I".
        terms = (subject, self.term(other, subject)) if other else (subject,)
        match terms[-1], self.discourse.acted_on("", "") if other and _is_a_bare_count(other) else None:
            case Description() as counted, Description() as kind:  # "Add pegs until the jar has three."
                terms = (subject, replace(counted, noun=kind.noun, attributes=kind.attributes))
        if any(isinstance(term, Quantity) for term in terms) and node.pred != "task":
            raise Senseless  # An amount is nowhere, and nothing is in it.
        terms = with_own_exceptions(subject, terms[-1]) if other else terms
        match node.pred:
            case "measure" if "feature" not in node.values:
                return self._measured(node, subject)
            case "quality":
                word = self.qualities(node)[0]
                if is_working(word, terms):
                    return Holds("on", terms)
                return Holds(word_map("names of states").get(word, word), terms)
            case "thing" if "material" in node.values and not node.edges:
                return Holds(node.value("noun"), (subject,))
            case "setting":
                return Holds(node.value("particle"), terms)
            case "exists":
                return Holds("exists", terms)
            case "identity":
                self.doubt += 2 * UNLIKELY * bool(other and _is_progressive(other))
                return Holds("is", terms)
            case "role" if within := node.get("within"):
                return InRange("distance", terms, None, amounts.amount(within))
            case "role":
                return Holds(node.value("prep") + " than" * ("than" in node.values), terms)
            case "measure":
                feature = node.value("feature")
                self.doubt += UNLIKELY * measures.is_measure(subject)
                # There is only one gripper, so its opening is not said to be of anything.
                return InRange(feature, () if feature == "opening" else terms, *amounts.bounds(node["range"]))
            case "task" if is_event(node):
                roles = [role for part in node.edges.get("role", ()) for role in self.roles(part, subject)]
                holds, doubt = event(node, terms, roles, finite)
                self.doubt += doubt
                return holds
        raise Senseless


def _is_progressive(thing: FormNode) -> bool:
    """Whether what follows "is" more likely starts with a verb: "my sister is coming round"."""
    words = (*(each.value("word") for each in thing.edges.get("attribute", ())), *thing.values.get("compound", ()))
    uses = (use for word in words[:1] for use in analyses(word))
    return "limit" not in thing.values and any(use.inflection == "gerund" for use in uses)


def _exclusive(claim: Condition, node: FormNode) -> Condition:
    """ "Only the fan is on" says too that nothing else is, and "only two are on" that there is no third."""
    match claim:
        case Holds("is", (thing, Description(_, ("only", *words)) as one)):
            one = replace(one, attributes=tuple(words))
            another = replace(one, limit="any", relations=(*one.relations, Role("except", thing)))
            return AllOf((Holds("is", (thing, one)), Negated(Holds("exists", (another,)))))
    said = (node["subject"], node["predicate"].get("object"))
    at = next((at for at, each in enumerate(said) if each and _is_exact(each)), None)
    is_left = "remaining" in node["predicate"].values or "remaining" in said[0].values
    if is_left and "count" in said[0].edges and not said[0].values.keys() & {"beyond", "ceiling"}:
        at = 0  # "Two are left" is not true of five.
    if at is None:
        return claim
    if not isinstance(claim, Holds) or at >= len(claim.terms):
        raise Senseless
    match term := claim.terms[at]:
        case Description(limit=int(count), count=None):
            more = replace(term, limit=count + 1)
        case _:
            where = term.relations if isinstance(term, Description) and claim.relation == "exists" else ()
            more = Description(ANY_NOUN, (), "any", (*where, Role("except", term)))
    return AllOf((claim, Negated(replace(claim, terms=(*claim.terms[:at], more, *claim.terms[at + 1 :])))))


def _is_exact(thing: FormNode) -> bool:
    return any(part.values.keys() & {"only", "exact"} for part in (thing, *thing.edges.get("count", ())))


def _negated(condition: Condition) -> Condition:
    return condition.condition if isinstance(condition, Negated) else Negated(condition)


def _not_of_each(condition: Condition) -> Condition:
    """ "A window is not open" and "the cups are not in the sink" deny it of each thing, and not of the whole."""
    match condition:
        case Holds(relation, (subject, *others)) if is_quantified(subject) and not relation.startswith("not "):
            if relation in word_set("relations denied of each") if others else relation != "exists":
                return Holds(f"not {relation}", condition.terms)
    return _negated(condition)


def _is_left_out(thing: FormNode) -> bool:
    return thing.value("limit") == "the" or thing.value("noun") == SAME_NOUN


def _is_a_bare_count(thing: FormNode) -> bool:
    return "nounless" in thing.values or (thing.value("noun"), thing.value("limit")) == (SAME_NOUN, "none")

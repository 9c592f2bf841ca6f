"""Terms from logical forms: descriptions, pronouns, lists, amounts, and the roles that hold them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import Literal

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.frames import (
    ANY_NOUN,
    SAME_NOUN,
    Condition,
    Description,
    Group,
    Holds,
    InRange,
    Limit,
    Pronoun,
    Quantity,
    Role,
    Spot,
    Term,
    Words,
)
from showtell.grammar.framing import amounts, measures
from showtell.grammar.framing.anaphora import Discourse
from showtell.grammar.framing.chains import LISTS, Senseless, joint, members
from showtell.grammar.framing.relatives import GAP, apposed, narrowed, ranked
from showtell.grammar.framing.reporting import as_topic, is_topical
from showtell.grammar.framing.size import bounded
from showtell.grammar.terms import is_plural, is_someone
from showtell.grammar.walking import replaced
from showtell.lexicon import units
from showtell.lexicon.meanings import is_colour, kinds
from showtell.lexicon.tables import listed
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import is_name

_ANY_ONE = Description(SAME_NOUN, (), "any")
UNLIKELY = 1.0
"""The cost of taking a thing for a measure or a substance, or a measure for a thing."""


class Things(ABC):
    """Builds the terms of one text, in the order they were said.

    `denials` counts the things that were said with "no", until the condition or command around them takes that up.
    `doubt` gathers the cost of whatever in the text is unlikely in any scene.
    """

    def __init__(self) -> None:
        self.discourse = Discourse()
        self.denials = 0
        self.doubt = 0.0
        self.has_topic = False
        self.in_a_question = False

    @abstractmethod
    def condition(self, node: FormNode, noted: bool = True) -> Condition:
        """A term can hold a clause, as a clause holds terms: "if the cup that is empty is here"."""

    def object(self, node: FormNode, verb: str = "") -> Term:
        """The object of a verb, or the subject of a condition."""
        if node.pred == "pronoun" and node.value("word") in ("it", "them", "some"):
            word = node.value("word")
            refers = self.discourse.acted_on("" if word == "some" else word, verb)
            if refers is None and node.value("share") == "all" and not node.edges and "alone" not in node.values:
                return Pronoun(word)
            return self._pronoun(node, refers)
        if node.pred == "pronoun" and self.has_topic and node.value("word") == "that":
            return Pronoun("it", self.discourse.acted_on("it", verb))
        term = self.term(node)
        if verb and "ceiling" in node.values and isinstance(term, Description) and isinstance(term.limit, int):
            self.denials -= 1  # "At most two" denies three in a condition, and asks for two in an order.
            term = replace(term, limit=max(term.limit - 1, 0), count="several")
        match term, self.discourse.acted_on("", "") if node.value("noun") == SAME_NOUN else None:
            # "There are bags in the drawer, take one", and "I dropped my bolt, get another".
            case Description(_, () | ("other",) as attributes, limit, ()), Description() as kind if limit != "the":
                if not attributes:
                    return replace(kind, limit=limit)
                return Description(kind.noun, () if "my" in kind.attributes else attributes, limit)
            case Description(_, (), int() | "any") as counted, Description() as kind if not verb:
                return replace(counted, noun=kind.noun, attributes=kind.attributes)  # "Until there are two on it."
        return term

    def term(self, node: FormNode, beside: Term | None = None) -> Term:
        if "topical" in node.values:
            return self._topic(node)
        match node.pred:
            case "thing":
                term = bounded(self._description(node)) if node.edges else self._description(node)
                if is_someone(term) or (is_name(node.value("noun")) and "limit" not in node.values):
                    self.discourse.person = term
                return term
            case "pronoun":
                if "person" in node.values:
                    return self._pronoun(node, self.discourse.person)
                word = node.value("word")
                anaphoric = word in ("it", "them", "there")
                return self._pronoun(node, self.discourse.beside(word, beside) if anaphoric else None)
            case "and" | "or" | "comma":
                return bounded(self._group(node, beside))
            case "labelled":
                labels = (each.value("label") or amounts.said(each) for each in members(node["each"]))
                return Group("and", tuple(Description(f"{node.value('noun')} {label}") for label in labels))
            case "number":
                return self._quantity(node, beside)
            case "range" if node.edges.keys() <= {"low", "high"}:
                self._doubt_change(node)
                return measures.some_amount(node)
            case "words":
                return Words(node.value("text"), "reported" in node.values)
            case "report":
                from showtell.grammar import english

                aside = type(self)()
                return Words(english.condition(aside.with_capital(aside.condition(node["of"])), as_robot=True))
            case "spot":
                anchor = self.term(node["anchor"], beside) if "anchor" in node.edges else None
                return Spot(anchor, amounts.offset(node), "turned" in node.values)
            case "region":
                return amounts.region(node, self.term(node["anchor"], beside))
            case "gap":
                return GAP
        raise Senseless

    def with_capital(self, condition: Condition) -> Condition:
        """For one that is put into words before any scene can tell that "wen" is a name."""
        person = self.discourse.person
        if not isinstance(person, Description) or is_someone(person):
            return condition
        return replaced(condition, person, replace(person, noun=person.noun.title()))

    def asked_about(self, question: FormNode, about: FormNode) -> Term:
        """With a place that was said first: "on the shelf, which one is biggest?"."""
        term = self.term(about)
        if where := question.get("among"):
            if not isinstance(term, Description):
                raise Senseless
            return replace(term, relations=(*term.relations, *self.roles(where)))
        return term

    def _topic(self, node: FormNode) -> Term:
        """What someone is told, or what is found out: a question, or a noun phrase that stands for one."""
        if node.pred == "question" and (about := node.get("about")):
            topic = as_topic(node.value("asking"), self.asked_about(node, about))
        elif node.pred == "thing":
            topic = self._description(node)
        else:
            raise Senseless
        if (node.pred == "thing" or "spoken" in node.values) and not is_topical(topic, spoken="spoken" in node.values):
            raise Senseless
        return topic

    def roles(self, node: FormNode, beside: Term | None = None) -> list[Role]:
        """A prepositional phrase, or several that are joined."""
        if node.pred in LISTS:
            roles = [role for member in members(node) for role in self.roles(member, beside)]
            if len({role.prep for role in roles}) == 1:
                return [Role(roles[0].prep, Group(joint(node), tuple(role.object for role in roles)))]
            if joint(node) == "or":
                raise Senseless
            return roles
        if node.pred == "measure":
            return [measures.as_relation(self._measured(node, GAP))]
        if node.pred != "role" or "subject" in node["object"].values:
            raise Senseless
        prep = ("not " if "denied" in node.values else "") + node.value("prep")
        prep += " than" * ("than" in node.values)
        if (how := node.value("participle")) and how not in word_set("participles of position"):
            prep = f"{how} {prep}"
        if prep in word_set("prepositions of source") and any(map(_has_a_source, members(node["object"])[1:])):
            raise Senseless  # "A nail off the shelf | and the pear off the desk" are two things to take.
        if prep == "except" and "only" in node["object"].values:
            raise Senseless  # "But only the red ones" leaves out all the others.
        denials = self.denials
        term = self.term(node["object"], beside)
        if prep == "except" and isinstance(term, Description) and _is_only_a_number(term):
            if term.noun.isdigit() or term.limit in ("the", "all"):
                raise Senseless  # In "all but two", the number is no name.
            term = replace(term, limit=1 if term.limit == "any" else term.limit)
        if "apart" in node["object"].values and beside and is_plural(beside) and isinstance(term, Description):
            term = replace(term, limit="all")  # "Each peg in a different jar" is "the pegs in different jars".
        if prep in ("with", "without") and isinstance(term, Description):  # "With nothing on it."
            term = replace(term, relations=tuple(r for r in term.relations if not _is_the_host(r, node["object"])))
        if prep == "except":
            self.denials = denials  # "But no apples" denies nothing of the task.
        if prep.removesuffix(" of") == "outside" and not beside:
            prep = "not in"
        if prep == "with" and self.denials > denials:
            prep, self.denials = "without", denials
        return [Role(prep, term)]

    def _quantity(self, node: FormNode, beside: Term | None) -> Term:
        if not node.edges.keys() <= {"of", "or", "plus", "retracts"} or node.value("share") not in ("", "all"):
            raise Senseless
        of = self.term(node["of"], beside) if "of" in node.edges else None
        if "unlinked" in node.values and isinstance(of, Description):  # "30 ml water", but "a 5 kg box".
            is_stuff = of.noun in listed("uncounted") or not kinds(of.noun).isdisjoint(("liquid", "food"))
            self.doubt += UNLIKELY * (not is_stuff)
        first, *others = (replace(amount, of=of) for amount in amounts.quantities(node))
        return Group("or", (first, *others)) if others else first

    def _doubt_change(self, bounds: FormNode) -> None:
        """The words "from 20 to 37 degrees" more likely say where a change starts and ends."""
        self.doubt += 2 * UNLIKELY * (bounds.value("by") == "from")

    def _pronoun(self, node: FormNode, refers: Term | None) -> Term:
        word = node.value("word")
        if word == "me" and "share" in node.values:
            return Description("person", (), self._limit(node, "all"))  # "Each of us."
        if word == "them" and refers and not is_plural(refers) and not is_someone(refers) and self.discourse.person:
            refers = self.discourse.person  # One person may be "they", and one thing may not.
        if not (node.edges or "share" in node.values):
            if word == "some":
                return Pronoun("it", refers) if refers else _ANY_ONE
            return Pronoun(word, refers)
        # "All of them" and "two of those" count among things that were spoken of.
        limit = self._limit(node, "all")
        if (limit == "all" and refers) or (word != "them" and "count" not in node.edges):
            return Pronoun(word, refers)
        return replace(refers, limit=limit) if isinstance(refers, Description) else Description(SAME_NOUN, (), limit)

    def _limit(self, node: FormNode, bare: Limit) -> Limit:
        said = node.value("share") or node.value("limit")
        if len(node.edges.get("count", ())) > 1:
            raise Senseless
        self.denials += said == "none"
        if node.value("share") == "the":
            return "the"  # "The smaller of the two pegs" is one peg.
        if (counted := node.get("count")) and amounts.number(counted) % 1 == 0:
            return amounts.count(counted) + ("beyond" in node.values)
        if said == "none":
            return "any"
        if said in ("any", "all"):
            return "any" if said == "any" else "all"
        return bare

    def _group(self, node: FormNode, beside: Term | None) -> Term:
        parts = members(node)
        if node.pred == "comma" and "only" in parts[-1].values:
            raise Senseless  # "..., only the red one" neither adds to a list nor renames its last thing.
        items = [self.term(part, beside) for part in parts]
        match items:
            case [Description() as thing, Description() as one] if node.pred == "comma" and one.noun == SAME_NOUN:
                if is_plural(one) and not is_plural(thing):
                    raise Senseless  # In "on the rack, the glass ones", it is not the rack that is of glass.
                return apposed(thing, one)
        for at in reversed(range(len(items) - 1)):
            item, following = items[at], items[at + 1]
            if "unsaid" in parts[at].values and isinstance(item, Description) and isinstance(following, Description):
                items[at] = replace(item, noun=following.noun, limit=following.limit)
        flat = [inner for item in items for inner in _items(item, joint(node))]
        said = node.value("share")
        if said == "none":
            self.denials += 1
        if "count" in node.edges or "attribute" in node.edges or ("choice" in node.values and joint(node) != "or"):
            raise Senseless
        return Group("or" if said in ("any", "none") else joint(node), tuple(flat))

    def _description(self, node: FormNode) -> Term:
        edges, values = node.edges, node.values
        noun, compounds = node.value("noun"), values.get("compound", [])
        plural = "number" in values
        limit = self._limit(node, "all" if plural else "the")
        attributes = list(values.get("owner", ()))
        if is_someone(Description(noun)) or noun in listed("words for anyone"):
            hows = (*values.get("posture", ()), *(each.value("participle") for each in edges.get("relation", ())))
            attributes += [how for how in hows if how in word_set("postures")]
        elif "posture" in values:
            raise Senseless
        labels = [*values.get("label", ()), *map(amounts.said, edges.get("numbered", ()))]
        if "pair" in values and "limit" in values and not plural and noun not in listed("plural only"):
            raise Senseless  # "Both the fan | and the lamp."
        if noun == SAME_NOUN and "count" in edges and "nounless" in values and compounds:
            raise Senseless  # "Tray two" is one tray.
        if noun == SAME_NOUN and "numbered" in edges:
            noun = " ".join(labels)
        elif noun == SAME_NOUN:
            attributes += compounds
            if limit == "the" and "limit" not in values and not attributes and values.keys() & {"only", "exact"}:
                limit = 1  # "Just one in the jar."
            elif limit == "the" and not (attributes or edges.keys() - {"retracts"} or "limit" in values):
                limit = "any"
        else:
            noun = " ".join([*compounds, noun, *labels])
        if "count" in edges and any(each.value("word") == "most" for each in edges.get("attribute", ())):
            raise Senseless  # "At | most two pegs."
        if (counted := node.get("count")) and amounts.number(counted) % 1:
            attributes.append(amounts.said(counted))
        if (named := node.get("named")) and isinstance(name := self.term(named), Description):
            noun = " ".join([*name.attributes, name.noun])
        choices: list[FormNode] = []
        for quality in edges.get("attribute", ()):
            if (
                quality.pred in LISTS
                and not choices
                and (joint(quality) == "or" or (plural and (quality.pred != "comma" or _are_colours(quality))))
            ):
                choices = [quality]
            else:
                attributes += self.qualities(quality)
        if (noun.startswith("right ") and noun.removeprefix("right ") in word_set("nouns for any place")) or (
            "apiece" in values and limit in ("the", "all")
        ):
            raise Senseless
        if noun in word_set("nouns for any place"):  # "The right place" is on no side.
            attributes = ["proper" if word == "right" else word for word in attributes]
        relations = [role for relation in edges.get("relation", ()) for role in self.roles(relation)]
        relations = [self._narrowing(role) for role in relations]
        if "thereabouts" in values and (there := self.discourse.beside("there", None)):
            relations.append(Role("at", there))
        for places in (role.object for role in relations if isinstance(role.object, Group) and role.prep != "except"):
            if any(isinstance(each, Description) and each.noun == noun != SAME_NOUN for each in places.items[1:]):
                raise Senseless  # "The pegs in the jar and the pegs in the tin" are two lots of pegs.
        if limit == "the" and any("bare" in each.values for each in edges.get("relation", ())):
            raise Senseless  # "The kiln but the fan" leaves nothing out.
        if noun in listed("measures") and any(each.pred == "measure" for each in edges.get("relation", ())):
            raise Senseless  # In "a volume under 10 ml", the volume has no measure of its own.
        described = ranked(Description(noun, tuple(attributes), limit, tuple(relations)))
        if "spared" in edges:
            spared = Description(noun, (), amounts.count(node["spared"]))
            described = replace(described, limit="all", relations=(*described.relations, Role("except", spared)))
        elif not choices:
            described = replace(described, count=_count(node, described))
        if retracted := node.get("retracts"):  # In "the red block, no, the blue one", the noun carries over.
            earlier = type(self)().term(retracted)
            if described.noun == SAME_NOUN and isinstance(earlier, Description):
                described = replace(described, noun=earlier.noun)
        if choices:
            options = (
                replace(described, attributes=(*attributes, *self.qualities(one))) for one in members(choices[0])
            )
            return Group(joint(choices[0]), tuple(self._with_clauses(option, node) for option in options))
        return self._with_clauses(described, node)

    def _narrowing(self, relation: Role) -> Role:
        """An amount after a noun says how much the thing has, if it is not the verb's: "hold the tube at 37 °C"."""
        match relation:
            case Role("with", Quantity(of=None) as amount):
                self.doubt += UNLIKELY / 2
                return measures.as_relation(measures.equal_to(amount, GAP))
            case Role(prep, Quantity()) if prep not in ("of", "with"):
                self.doubt += UNLIKELY
        return relation

    def qualities(self, node: FormNode) -> list[str]:
        match node.pred:
            case "quality" if share := node.get("share"):
                return [amounts.said(share)]
            case "quality":
                return [" ".join([*node.values.get("degree", ()), node.value("word")])]
            case "not":
                return [f"not {word}" for word in self.qualities(node["of"])]
            case "number":
                return [amounts.said(node)]
            case "and" | "comma" if joint(node) == "and":
                return [word for member in members(node) for word in self.qualities(member)]
        raise Senseless

    def _with_clauses(self, described: Description, node: FormNode) -> Term:
        term: Term = described
        for clause in node.edges.get("which", ()):
            if not isinstance(term, Description):
                raise Senseless
            said = self.condition(clause, noted=False)
            if term.limit == "all" and "subject" in clause.edges and _loses_its_doer(clause["subject"], said):
                raise Senseless  # "Everything you opened" is not everything that is open.
            term = narrowed(term, said)
        return term

    def _measured(self, node: FormNode, subject: Term) -> InRange:
        """A measure that the subject names, one that it is said to have, or one that only the unit tells."""
        name = ""
        bearer: Term | None = subject
        if "named" in node.values:
            name, bearer = measures.split(subject)
            if isinstance(bearer, Pronoun) and bearer.word in ("it", "them") and not bearer.refers:
                bearer = Pronoun(bearer.word, self.discourse.acted_on(bearer.word, ""))
            self.doubt += UNLIKELY * (not measures.is_measure(subject))
        elif said := node.get("name"):
            name, other = measures.split(noun := self.term(said))
            if other:
                raise Senseless
            self.doubt += UNLIKELY * (bool(kinds(name)) and not measures.is_measure(noun))
        self._doubt_change(node["range"])
        found = measures.in_range(name, (bearer,) if bearer else (), node["range"])
        if not name:
            if found.unit == units.NUMBER and found.low == found.high:
                raise Senseless  # "It is five" says nothing of a measure.
            self.doubt += UNLIKELY * (measures.is_measure(subject) + (found.unit == units.NUMBER))
        return found


def _count(node: FormNode, described: Description) -> int | Literal["several", "here"] | None:
    """How many things the words say that there are, beside how many of them are meant."""
    if "number" not in node.values or described.noun == SAME_NOUN:
        return None
    if described.limit == "any":
        return "several" if "several" in node.values else None
    if described.limit == "all":
        is_bare = node.value("limit") in ("the", "") and not ("share" in node.values or node.edges)
        is_local = is_bare and described.noun in listed("fittings of a room")
        return 2 if "pair" in node.values else "here" if is_local else None
    is_whole = "among" not in node.values and (node.value("limit") in ("the", "all") or node.value("share") == "all")
    return described.limit if is_whole and isinstance(described.limit, int) and described.limit > 1 else None


def _are_colours(qualities: FormNode) -> bool:
    """ "The red, green and blue cups" are three sorts, but "the big, red and shiny cups" are one."""
    return joint(qualities) == "and" and all(is_colour(each.value("word")) for each in members(qualities))


def _loses_its_doer(subject: FormNode, clause: Condition) -> bool:
    return subject.pred == "pronoun" and isinstance(clause, Holds) and clause.terms == (GAP,)


def _has_a_source(thing: FormNode) -> bool:
    return any(each.value("prep") in word_set("prepositions of source") for each in thing.edges.get("relation", ()))


def _is_the_host(role: Role, node: FormNode) -> bool:
    return role.prep in ("in", "on") and isinstance(role.object, Pronoun) and node.value("noun") == ANY_NOUN


def _is_only_a_number(term: Description) -> bool:
    return term.noun.isdigit() or (term.noun == SAME_NOUN and not (term.attributes or term.relations))


def _items(term: Term, how: str) -> tuple[Term, ...]:
    return term.items if isinstance(term, Group) and term.joint == how else (term,)

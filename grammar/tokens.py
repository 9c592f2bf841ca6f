"""Cuts a text into tokens: plain words, numbers, and the punctuation that matters."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from showtell.grammar.characters import FRACTIONS, RAISED, folded
from showtell.lexicon.contractions import expand
from showtell.lexicon.forms import plain
from showtell.lexicon.units import is_only_a_unit, unit
from showtell.lexicon.word_lists import word_set

PUNCTUATION = COMMA, STOP = ",", "."

_LETTER = r"(?:[^\W\d_]|[\u0300-\u036f])"
_DRAWN_OUT = re.compile(r"(.)\1\1")
# A formula ("10²", "1e9", "1:30", "1.2.3") is one unknown word. Its pieces would pass for numbers that nobody meant.
_PIECE = re.compile(
    rf"""(?P<formula>\d+(?:\.\d+)?(?:[{RAISED}]+|e[-+]?\d+\b|(?:[:^*+]\d+)+)|\d+(?:\.\d+){{2,}})
    |(?P<number>\d+(?:st|nd|rd|th)\b
        |(?:(?<![\w)])[-–])?(?:\d+/\d+|\d{{1,3}}(?:,\d{{3}})+(?:\.\d+)?(?!\d)|\d+(?:\.\d+)?|(?<![\w.])\.\d+|[{FRACTIONS}]))
    |(?P<word>(?:(?:re|un|pre|de)-)?{_LETTER}
        (?:{_LETTER}|\d|'(?={_LETTER})|(?<=s)'|\ (?=(?:'(?:s|m|d|ll|re|ve)|n't)\b))*)
    |(?P<span>(?<=\d)[-–](?=\d))
    |(?P<mark>[.!?;\n]+|[,:()&%°∕]|\ [-–—]+\ |[–—])
    |(?P<other>[<>](?==?\ ?\d)|[^\s"'“”*_\-/\\|~<>\[\]{{}}=+#@^])""",
    re.VERBOSE | re.IGNORECASE,
)
_DECIMAL_COMMA = re.compile(r"(?<![\d,.])(\d+),(?=\d\d? ?([a-z°μ%]+))", re.IGNORECASE)
_JOINED_UNIT = re.compile(r"(?:(?<=\d)|(?<=\d ))[a-z°μ]+(?:[/·⋅.][a-z]+|³)", re.IGNORECASE)
_PER = "∕"
_JOINTS = str.maketrans("/·⋅.³", f"{_PER}   3")
"""What the signs within "m/s", "N·m" and "cm³" are read as. Elsewhere they are a space, a full stop or unknown."""
_QUOTED = re.compile(r"""[\s,:]*(?:“([^“”]+)”|["“]([^"“”]+)["”“]|'(.+?)'(?!\w))""")
_MARKS = {",": COMMA, ":": COMMA, "(": "(", ")": ")", "&": "and", "%": "percent", "°": "degrees", _PER: "per"}


class Token(NamedTuple):
    """A word in its plain form, and where it stands in the text. The words of a contraction share their place.

    `owner` is the "zoe" of "Zoe's". A `quoted` token is all the text between two quotation marks.
    """

    word: str
    start: int
    end: int
    owner: str = ""
    quoted: bool = False


def tokenize(text: str, fillers: Collection[str] = (), saying: Collection[str] = ()) -> list[Token]:
    """The tokens of a text, without its `fillers`. What is quoted after one of the words `saying` stays whole."""
    seen, places = folded(text)
    # Only a unit shows that "2,5" is one number: "blocks 2,5" and "(2,5,1)" are lists.
    seen = _DECIMAL_COMMA.sub(lambda comma: f"{comma[1]}." if is_only_a_unit(comma[2].lower()) else comma[0], seen)
    seen = _JOINED_UNIT.sub(lambda joined: joined[0].translate(_JOINTS) if unit(joined[0]) else joined[0], seen)
    tokens = _pieces(seen, saying)
    if seen != text:
        tokens = [token._replace(start=places[token.start], end=places[token.end - 1] + 1) for token in tokens]
    return _tidied(_without(tokens, fillers, saying)) or _tidied(tokens)


def without_stutters(tokens: Sequence[Token], words: Collection[str]) -> list[Token]:
    """With "the the cup" and "put it on the, on the shelf" said once, if the repeat starts with one of `words`."""
    kept: list[Token] = []
    for token in tokens:
        if kept and _is_false_start(kept[-1].word, token.word, kept[-2].word if kept[1:] else STOP):
            kept.pop()
        kept.append(token)
        said = [each.word for each in kept[-5:]]
        for length, gap in ((1, []), (2, []), (2, [COMMA])) if said.count(token.word) > 1 else ():
            again = said[-length:]
            is_repeat = said[-2 * length - len(gap) :] == again + gap + again
            # In "turn it on on the hour" and "put it in in a minute", each has work to do.
            if is_repeat and again[0] in words and (length > 1 or said[-3:-2] != ["it"]) and STOP not in again:
                del kept[-length - len(gap) :]
                break
    return kept


def _is_false_start(fragment: str, word: str, before: str) -> bool:
    """The "t" of "t turn left". After a word that may have a label or a unit, a letter is that: "row b before ..."."""
    is_a_letter = len(fragment) == 1 and fragment.isalpha() and fragment not in "aiu"
    return is_a_letter and len(word) > 1 and word.startswith(fragment) and before in word_set("before a false start")


def as_typed(text: str, tokens: Sequence[Token]) -> str:
    """The part of a text that a run of its tokens covers."""
    return text[tokens[0].start : tokens[-1].end]


def _pieces(text: str, saying: Collection[str]) -> list[Token]:
    tokens: list[Token] = []
    at = 0
    while piece := _PIECE.search(text, at):
        start, at = piece.span()
        match piece.lastgroup:
            case "word":
                if tokens and piece[0].lower() in word_set("words after has"):
                    tokens[-1:] = _with_has(tokens[-1], text)
                tokens += [Token(word, start, at, owner) for word, owner in _words(piece[0].lower())]
                if _is_saying(tokens, saying) and (quote := _QUOTED.match(text, at)):
                    tokens.append(Token('"', *quote.span(quote.lastindex or 0), quoted=True))
                    at = quote.end()
            case "number":
                tokens.append(Token(_number(piece[0]), start, at))
            case "span":
                tokens.append(Token("to", start, at))
            case "mark":
                tokens.append(Token(STOP if piece[0][0] in ".!?;\n" else _MARKS.get(piece[0], COMMA), start, at))
            case _:
                tokens.append(Token(piece[0].lower(), start, at))
    return tokens


def _with_has(token: Token, text: str) -> list[Token]:
    """For the "'s" of "who's got" and "the fan's been"."""
    if not text[token.start : token.end].lower().endswith("'s"):
        return [token]
    return [Token(word, token.start, token.end) for word in (*token.owner.split()[-1:], "has")]


def _number(typed: str) -> str:
    return unicodedata.normalize("NFKC", typed).replace("⁄", "/").replace("–", "-").lower()


@lru_cache(maxsize=4096)
def _words(typed: str) -> tuple[tuple[str, str], ...]:
    typed = typed.replace(" ", "").replace("-", "")
    words = expand(typed)
    owner = plain(typed.removesuffix("'s")) if len(words) == 1 and typed.endswith(("'s", "s'")) else ""
    return tuple((part, owner) for word in words for part in plain(word).split())


def _is_saying(tokens: Sequence[Token], saying: Collection[str]) -> bool:
    """Whether the last token tells the robot to say something, which "if I say" does not."""
    return bool(tokens) and tokens[-1].word in saying and not (len(tokens) > 1 and tokens[-2].word == "i")


def _without(tokens: list[Token], fillers: Collection[str], saying: Collection[str]) -> list[Token]:
    kept: list[Token] = []
    for at, token in enumerate(tokens):
        if not _is_filler(token.word, fillers) or _is_saying(kept, saying) or _is_unit_of(token, kept):
            kept.append(token)
        elif kept and kept[-1].word == COMMA and token.word != "please" and _is_comma(tokens, at + 1):
            # Both commas of "the, um, cup" belong to the hesitation. The second is dropped by what follows.
            kept[-1] = kept[-1]._replace(word="")
        if len(kept) > 1 and not kept[-2].word:
            kept[-2:] = [] if kept[-1].word == COMMA else kept[-1:]
    return [token for token in kept if token.word]


def _is_filler(word: str, fillers: Collection[str]) -> bool:
    """Also one that is drawn out ("uhhh"), and a mere sound ("fff")."""
    if word in fillers or not (fillers and word.isalpha() and _DRAWN_OUT.search(word)):
        return word in fillers
    short = "".join(letter for letter, _ in groupby(word))
    return short in fillers or short in word_set("sounds of hesitation")


def _is_unit_of(token: Token, before: Sequence[Token]) -> bool:
    """Whether what looks like a hesitation is a unit: "5 um"."""
    return bool(before) and before[-1].word[-1:].isdigit() and is_only_a_unit(token.word)


def _is_comma(tokens: Sequence[Token], at: int) -> bool:
    return at < len(tokens) and tokens[at].word == COMMA


def _tidied(tokens: list[Token]) -> list[Token]:
    """With no punctuation at either end, and one mark for each run of them."""
    kept: list[Token] = []
    for token in tokens:
        if token.word not in PUNCTUATION or (kept and kept[-1].word not in PUNCTUATION):
            kept.append(token)
        elif kept and token.word == STOP:
            kept[-1] = token
    return kept[:-1] if kept and kept[-1].word in PUNCTUATION else kept

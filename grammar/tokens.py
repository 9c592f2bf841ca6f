"""Cuts a text into tokens: plain words, numbers, and the punctuation that matters."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from lexicon.contractions import expand
from lexicon.forms import plain

COMMA, STOP = ",", "."

_LETTER = r"(?:[^\W\d_]|[\u0300-\u036f])"
_PIECE = re.compile(
    rf"""(?P<number>\d+(?:st|nd|rd|th)\b
        |(?:(?<![\w)])-)?(?:\d+/\d+|\d{{1,3}}(?:,\d{{3}})+\b|\d+(?:\.\d+)?|(?<![\w.])\.\d+))
    |(?P<word>(?:(?:re|un|pre|de)-)?{_LETTER}
        (?:{_LETTER}|\d|'(?={_LETTER})|(?<=s)'|\ (?=(?:'(?:s|m|d|ll|re|ve)|n't)\b))*)
    |(?P<span>(?<=\d)[-–](?=\d))
    |(?P<mark>[.!?;…\n]+|[,:()&%°]|\s[-–—]+\s|[–—])
    |(?P<other>[^\s"'“”„`*_\-/\\|~<>\[\]{{}}=+#@^\x00-\x1f\u00ad\u200b-\u200f\ufe0f\ufeff])""",
    re.VERBOSE | re.IGNORECASE,
)
_APOSTROPHES = str.maketrans("’‘ʼ´", "''''")
_QUOTED = re.compile(r"""[\s,:]*(?:["“„]([^"“”]+)["”“]|'(.+?)'(?!\w))""")
_MARKS = {",": COMMA, ":": COMMA, "(": "(", ")": ")", "&": "and", "%": "percent", "°": "degrees"}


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
    text = text.translate(_APOSTROPHES)
    tokens: list[Token] = []
    at = 0
    while piece := _PIECE.search(text, at):
        start, at = piece.span()
        if piece.lastgroup == "word":
            tokens += [Token(word, start, at, owner) for word, owner in _words(piece[0].lower())]
            if _is_saying(tokens, saying) and (quote := _QUOTED.match(text, at)):
                tokens.append(Token('"', *quote.span(1 if quote[1] else 2), quoted=True))
                at = quote.end()
        elif piece.lastgroup == "span":
            tokens.append(Token("to", start, at))
        elif piece.lastgroup == "mark":
            mark = STOP if piece[0][0] in ".!?;…\n" else _MARKS.get(piece[0], COMMA)
            tokens.append(Token(mark, start, at))
        else:
            tokens.append(Token(piece[0].lower(), start, at))
    return _tidied(_without(tokens, fillers, saying)) or _tidied(tokens)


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
        if token.word not in fillers or _is_saying(kept, saying):
            kept.append(token)
        elif kept and kept[-1].word == COMMA and token.word != "please" and _is_comma(tokens, at + 1):
            # Both commas of "the, um, cup" belong to the hesitation. The second is dropped by what follows.
            kept[-1] = kept[-1]._replace(word="")
        if len(kept) > 1 and not kept[-2].word:
            kept[-2:] = [] if kept[-1].word == COMMA else kept[-1:]
    return [token for token in kept if token.word]


def _is_comma(tokens: Sequence[Token], at: int) -> bool:
    return at < len(tokens) and tokens[at].word == COMMA


def _tidied(tokens: list[Token]) -> list[Token]:
    """With no punctuation at either end, and one mark for each run of them."""
    kept: list[Token] = []
    for token in tokens:
        if token.word not in (COMMA, STOP) or (kept and kept[-1].word not in (COMMA, STOP)):
            kept.append(token)
        elif kept and token.word == STOP:
            kept[-1] = token
    return kept[:-1] if kept and kept[-1].word in (COMMA, STOP) else kept

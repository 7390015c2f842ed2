"""Typed text as the parser's words, each with the tone marks that follow it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from describer.words.spelling import romanize

_SYMBOL = re.compile(
    r"(?P<accent>L\+H\*|H\*\+L|!?H\*|L\*)"
    r"|(?P<boundary>\b[LH][- ]?\(?[LH][%$]\)?|\b[LH]-(?![\w])|(?<=[*\[])[LH]\b)"
    r"|(?P<word>\d+(?:st|nd|rd|th)\b|\d+|[^\W\d_]+(?:['’`][^\W\d_]+)*|&)",
    re.IGNORECASE,
)
_APOSTROPHES = str.maketrans("", "", "'’`")


class Token(NamedTuple):
    # In lower-case ASCII, without apostrophes.
    word: str
    accent: str = ""
    boundary: str = ""
    # Where it stands in the typed text.
    start: int = 0
    end: int = 0


def tokenize(text: str, contractions: Mapping[str, str]) -> list[Token]:
    """Letter case and punctuation are dropped. A tone mark belongs to the word before it."""
    tokens: list[Token] = []
    symbols = list(_SYMBOL.finditer(text))
    in_tune = False
    for index, symbol in enumerate(symbols):
        kind, written = symbol.lastgroup, symbol[0]
        # A bare L after an accent ends its phrase, unless it bears an accent: "L H* Street".
        accented = index + 1 < len(symbols) and symbols[index + 1].lastgroup == "accent"
        if written in ("L", "H") and in_tune and not accented:
            kind = "boundary"
        if kind == "word":
            word = plain(written)
            words = contractions.get(word, word).split()
            tokens += [Token(word, "", "", *symbol.span()) for word in words]
        elif tokens and kind == "accent":
            tokens[-1], in_tune = tokens[-1]._replace(accent=written.upper()), True
        elif tokens:
            boundary = re.sub(r"[-() ]", "", written.upper())
            tokens[-1], in_tune = tokens[-1]._replace(boundary=boundary), False
    return tokens


def composed(text: str) -> str:
    """With accents joined to their letters and wide forms narrowed, as `tokenize` needs it."""
    return unicodedata.normalize("NFKC", text)


def plain(word: str) -> str:
    return (word if word.isascii() else romanize(word)).lower().translate(_APOSTROPHES)

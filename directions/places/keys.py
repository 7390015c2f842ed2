"""Names as search keys, so that all the ways to type one name meet."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import product

from describer.words import abbreviations as short
from describer.words.abbreviations import word_set
from describer.words.numbers import TENS, ordinal_words

Words = Sequence[str]

_WORD = re.compile(r"\d+(?:[-/]\d+)+[a-z]?(?![a-z0-9])|[a-z0-9]+|[&@/,#]")
_GLUED_STREET = re.compile(r"([a-z]{3,})(?:strasse|str)")
_ORDINAL = re.compile(r"(\d{1,3})(?:st|nd|rd|th|d)?")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
# A longer name has its later words in one form only, so that its keys stay few.
_MOST_VARIED = 3


def _shortest_forms() -> dict[str, str]:
    """One form for a word and its abbreviations. Saint and Street share "st", as when typed."""
    forms = {"&": "and", "@": "at", "strasse": "st", "avenida": "ave", "rua": "r", "ulitsa": "ul"}
    for table in (short.STREET_TYPES, short.COMPASS, short.TITLES, short.GENERAL):
        for abbreviation, word in table.items():
            form = forms.setdefault(word.lower(), "ave" if word == "Avenue" else abbreviation)
            forms.setdefault(abbreviation, form)
    return forms | {"centre": "ctr", "theatre": "theater", "harbour": "harbor"}


_FORMS = _shortest_forms()
_ORDINALS = {" ".join(ordinal_words(number)): number for number in range(1, 100)}

POINTS = frozenset(short.COMPASS)
TYPES = frozenset(_FORMS.get(word.lower(), word.lower()) for word in short.TYPE_WORDS)
# What may be left off the front of a name.
LEADERS = word_set(
    """the am ave r ul calle jalan largo pereulok praca proezd prospekt rue travessa via
    da das de del do dos"""
)


def words_of(text: str) -> list[str]:
    """In lower-case ASCII, with the marks that separate the parts of a place."""
    if not text.isascii():
        from anyascii import anyascii

        text = anyascii(text.replace("½", " 1/2"))
    return _WORD.findall(text.lower().replace("'", ""))


def name_words(text: str) -> list[str]:
    return [word for word in words_of(text) if word not in ",/#"]


def canonical(words: Words) -> list[str]:
    """ "West Twenty-First Street" and "w 21 st" both give w 21st st."""
    return " ".join([form for _, form in _paired(words)]).split()


def keys_of(name: str, *, street: bool) -> dict[str, int]:
    """Each spelling of a name, in full or abbreviated, with how much of the name it leaves out."""
    keys: dict[str, int] = {}
    for text in dict.fromkeys((name, name.lower().translate(_UMLAUTS))):
        pairs = list(_paired(name_words(text)))
        for part, looseness in _shortenings(pairs, street=street):
            varied = [index for index, (typed, form) in enumerate(part) if typed != form]
            fixed = varied[_MOST_VARIED:]
            choices = [{pair[1]} if index in fixed else {*pair} for index, pair in enumerate(part)]
            for words in (*product(*choices), [typed for typed, _ in part]):
                keys.setdefault(" ".join(words), looseness)
    keys.pop("", None)
    return keys


def _paired(words: Words) -> Iterator[tuple[str, str]]:
    """Each word as it stands, and in its canonical form."""
    rest = list(reversed(words))
    while rest:
        word = rest.pop()
        if word in TENS and rest and f"{word} {rest[-1]}" in _ORDINALS:
            word = f"{word} {rest.pop()}"
        if word in _ORDINALS:
            yield word, _numbered(_ORDINALS[word])
        elif word[0].isdigit() and (match := _ORDINAL.fullmatch(word)):
            yield word, _numbered(int(match[1]))
        elif "str" in word and (match := _GLUED_STREET.fullmatch(word)):
            yield word, f"{match[1]} st"
        else:
            yield word, _FORMS.get(word, word)


def _numbered(number: int) -> str:
    return f"{number}{ordinal_words(number)[-1][-2:]}"


def _shortenings(
    pairs: list[tuple[str, str]], *, street: bool
) -> Iterator[tuple[list[tuple[str, str]], int]]:
    """The whole name first, then without its compass points, its type, or its "Rua de"."""
    yield pairs, 0
    forms = [form for _, form in pairs]
    if not street:
        if len(forms) > 1 and forms[0] == "the":
            yield pairs[1:], 0
        return
    suffix = int(len(forms) > 2 and forms[-1] in POINTS)
    end = len(forms) - suffix
    typed = int(end > 1 and forms[end - 1] in TYPES)
    # The E of "E Street" is its name.
    prefix = int(end - typed > 1 and forms[0] in POINTS)
    if prefix or suffix:
        yield pairs[prefix:end], 1
    if prefix and not suffix:
        yield [*pairs[1:], pairs[0]], 1
    if typed:
        yield [*pairs[: end - 1], *pairs[end:]], 2
        yield pairs[prefix : end - 1], 3
    start = 0
    while start < len(forms) - 1 and forms[start] in LEADERS:
        start += 1
        yield pairs[start:], 1
        yield [pairs[0], *pairs[start:]], 1

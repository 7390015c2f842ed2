"""Whether a name that was heard is the name on a sign."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache
from itertools import combinations

from anyascii import anyascii
from rapidfuzz import fuzz

SAME, ALIKE, OTHER = 1.0, 0.5, 0.0

_CARDINALS = """zero one two three four five six seven eight nine ten eleven twelve thirteen
fourteen fifteen sixteen seventeen eighteen nineteen"""
_ORDINALS = """zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh
twelfth thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"""
_TENS = ("twent", "thirt", "fort", "fift", "sixt", "sevent", "eight", "ninet")
ORDINALS = {word: value for value, word in enumerate(_ORDINALS.split())}
NUMBERS = {
    "oh": 0,
    **ORDINALS,
    **{word: value for value, word in enumerate(_CARDINALS.split())},
    **{stem + end: 10 * tens for tens, stem in enumerate(_TENS, 2) for end in ("y", "ieth")},
}
_SCALES = {"hundred": 100, "hundredth": 100, "thousand": 1000}
_SHORT_FORMS = """street:st saint:st avenue:ave av:ave road:rd drive:dr doctor:dr boulevard:blvd
lane:ln court:ct place:pl square:sq terrace:ter circle:cir parkway:pkwy pky:pkwy highway:hwy
expressway:expy freeway:fwy turnpike:tpke alley:aly mount:mt fort:ft junior:jr extension:ext
north:n south:s east:e west:w northeast:ne northwest:nw southeast:se southwest:sw strasse:str
incorporated:inc sankt:st sant:st avenida:ave avinguda:ave"""
_SHORT = dict(pair.split(":") for pair in _SHORT_FORMS.split())
_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ROMAN = {"x" * (number // 10) + _UNITS[number % 10]: str(number) for number in range(1, 40)}
_QUADRANTS = {"ne", "nw", "se", "sw"}
_COMPASS = {"n", "s", "e", "w", *_QUADRANTS}
_ROUTE_NUMBER = re.compile(r"(?:[a-z]+ ){0,3}(\d+)(?: [a-z])?(?: bus\w*| alt\w*)?")


def figures(words: Iterable[str]) -> list[str]:
    """Number words as digits: "four oh five" and "four hundred five" are both 405."""
    result: list[str] = []
    groups: list[int] = []
    room = 0  # What the last group can still take: 10 after "twenty", 100 after "hundred".
    for word in (*words, ""):
        value = NUMBERS.get(word)
        if word in _SCALES and groups:
            room = _SCALES[word]
            groups[-1] *= room
        elif value is not None:
            if 0 < value < room:
                groups[-1] += value
            else:
                groups.append(value)
            room = 10 if value >= 20 else 0
        else:
            result += ["".join(map(str, groups)), word]
            groups, room = [], 0
    return [word for word in result if word]


@cache
def _words(name: str) -> tuple[str, ...]:
    text = re.sub(r"(?<=\d)(?:-[а-я]{1,2}\b|\.?[ºª])", "", name).replace("ç", "ss")
    text = anyascii(text).lower().replace("'", "").replace("1/2", "half")
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|\(.*\)|\b(the|and a|and|slash)\b", " ", text)
    words = [word for word in figures(re.findall(r"[a-z]+|\d+", text)) if word != "dash"]
    return tuple(word.lstrip("0") if word.isdigit() else _SHORT.get(word, word) for word in words)


def _reads_as(written: str, spoken: str) -> bool:
    """Whether a word on a sign is the spoken one, short for it, or its Roman numeral."""
    if written.isdigit() or spoken.isdigit():
        return written == spoken or _ROMAN.get(written) == spoken
    letters = iter(spoken)
    within = written[:1] == spoken[:1] and all(letter in letters for letter in written)
    return (within and (len(written) <= 4 or written.endswith("str"))) or written == spoken


def _without_compass(words: tuple[str, ...]) -> tuple[str, ...]:
    """The letter of N Street stays."""
    if len(words) > 1 and words[-1] in _COMPASS:
        words = words[:-1]
    return words[1:] if len(words) > 2 and words[0] in _COMPASS else words


@cache
def _likeness(heard: str, sign: str) -> float:
    one, other = _words(heard), _words(sign)
    if "".join(one) == "".join(other):
        return SAME
    # Foreign signs are full of short forms that no table here lists, as in "R. Prof. Eng. Lima".
    if "." in sign and len(one) == len(other) and all(map(_reads_as, other, one)):
        return SAME
    if len(one) == len(other) and all(
        b == a or _ROMAN.get(b) == a for a, b in zip(one, other, strict=True)
    ):
        return SAME
    bare = [" ".join(_without_compass(words)) for words in (one, other)]
    routes = [match and match[1] for match in map(_ROUTE_NUMBER.fullmatch, bare)]
    if routes[0] and routes[0] == routes[1]:
        opposed = one[-1] != other[-1] and {one[-1], other[-1]} <= _COMPASS
        return OTHER if opposed else SAME
    if one == other[:-1] and other[-1] in _QUADRANTS:
        # The quadrant is not said again while it stays the same.
        return SAME
    if bare[0] == bare[1]:
        return ALIKE
    same_digits = re.findall(r"\d+", bare[0]) == re.findall(r"\d+", bare[1])
    return ALIKE if same_digits and fuzz.ratio(*bare) >= 92 else OTHER


def likeness(heard: Iterable[str], signs: Iterable[str]) -> float:
    """Of the best pair. North Elm Street is only alike to South Elm Street."""
    return max((_likeness(name, sign) for sign in signs for name in heard), default=OTHER)


@cache
def mentions(heard: str, sign: str) -> bool:
    """ "The Shell station" mentions Shell, and "York and Lancaster" mentions York."""
    words, wanted = _words(heard), "".join(_words(sign))
    spans = combinations(range(len(words) + 1), 2)
    return any("".join(words[start:end]) == wanted for start, end in spans)

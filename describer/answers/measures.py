"""Amounts and made-up names, as the route domain's things are called."""

from __future__ import annotations

from functools import lru_cache

from describer.tour import Locale
from describer.words import constituents, distance, duration, number
from talker.discourse import Constituent, Status

_COUNTED = {
    "lights": "light",
    "signs": "stop sign",
    "turns": "turn",
    "lefts": "left turn",
    "rights": "right turn",
    "rotaries": "roundabout",
}
MEASURES = ("length", "duration", *_COUNTED)


@lru_cache(1024)
def joined(*parts: str | Constituent | None) -> Constituent:
    """Fixed words and names as one name: "the ramp to I 83"."""
    row = constituents(*parts)
    words = [
        word._replace(stressed=False) if part.status is Status.FUNCTION else word
        for part in row
        for word in part.words
    ]
    return Constituent(" ".join(part.written for part in row), tuple(words))


def amount(measure: str, value: float, locale: Locale) -> Constituent:
    if measure == "length":
        return distance(value, locale)
    if measure == "duration":
        return duration(value)
    return _count(_COUNTED[measure], round(value), locale.says_rotary)


@lru_cache(256)
def _count(noun: str, count: int, says_rotary: bool) -> Constituent:
    if noun == "roundabout" and says_rotary:
        noun = "rotary" if count == 1 else "rotaries"
    elif count != 1:
        noun += "s"
    return joined(number(count) if count else "no", noun)

"""A point, in the ways that people write one."""

from __future__ import annotations

import re

from directions.errors import PlaceNotFound
from directions.places.place import Place

_NUMBER = r"(?:\d{1,3}(?:\.\d*)?|\.\d+)(?:e-\d{1,3})?"
_SIXTIETHS = r"\d{1,2}(?:\.\d+)?"
_ANGLE = rf"""([-+]?{_NUMBER}) \s* (?: ° \s* (?: ({_SIXTIETHS}) \s* '
    \s* (?: ({_SIXTIETHS}) \s* " )? )? )?"""
_POINTS = [
    re.compile(pattern, re.VERBOSE)
    for pattern in (
        rf"{_ANGLE} () (?: \s*[,;]\s* | \s+ ) {_ANGLE} ()",
        rf"{_ANGLE} \s* ([nsew]) [\s,;]* {_ANGLE} \s* ([nsew])",
    )
]
_LETTERS_FIRST = re.compile(r"([nsew])\s*([\d.°'\"\s]+?)[\s,;]*([nsew])\s*([\d.°'\"\s]+)")
# RFC 5870, which allows an altitude and parameters.
_GEO_URI = re.compile(r"geo:([^,;?]+,[^,;?]+)(?:[,;?].*)?")
_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "º": "°", "′": "'", "’": "'", "″": '"', "”": '"', "\xa0": " "}
)
_LONGEST = 100


def read_coordinates(text: str) -> Place | None:
    """None if the text is not meant as a point."""
    text = " ".join(text.translate(_TYPOGRAPHY).lower().replace("''", '"').split()).strip("()[] ")
    if len(text) > _LONGEST:
        return None
    if uri := _GEO_URI.fullmatch(text):
        text = uri[1]
    if led := _LETTERS_FIRST.fullmatch(text):
        text = f"{led[2]}{led[1]} {led[4]}{led[3]}"
    match = _POINTS[0].fullmatch(text) or _POINTS[1].fullmatch(text)
    # "12 14" is more likely a house on a numbered street.
    if match is None or re.fullmatch(r"\d+ \d+", text):
        return None
    first, second = match.groups()[:4], match.groups()[4:]
    if first[3] in ("e", "w"):
        first, second = second, first
    if first[3] in ("e", "w") or second[3] in ("n", "s"):
        raise PlaceNotFound(f"{text.upper()} needs one of N and S, and one of E and W.")
    return Place.at(_degrees(*first), _degrees(*second))


def _degrees(whole: str, minutes: str | None, seconds: str | None, hemisphere: str) -> float:
    if max(float(minutes or 0), float(seconds or 0)) >= 60:
        raise PlaceNotFound("Minutes and seconds of a degree are below 60.")
    size = abs(float(whole)) + float(minutes or 0) / 60 + float(seconds or 0) / 3600
    return round(-size if whole[0] == "-" or hemisphere in ("s", "w") else size, 7)

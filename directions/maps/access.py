"""The rules of access that all traffic shares: the hierarchy of keys, one-ways and sizes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from directions.geo import Array
from directions.maps.conditions import WINTER, Facts, clauses, open_in_winter
from directions.maps.extract import Tags


class Access(IntEnum):
    """Who may use a way or pass a node, from the most open to the least."""

    OPEN = 0
    ENDS_ONLY = 1  # Private, destination-only and the like: for the two ends of a trip.
    CLOSED = 2


# Most specific first.
CAR_KEYS = ("motorcar", "motor_vehicle", "vehicle")

_OPEN = "yes permissive designated public"
_ENDS_ONLY = "private destination delivery customers permit residents hov"
_CLOSED = """no agricultural forestry emergency emergency_vehicle military psv bus minibus taxi
    share_taxi foot bicycle official restricted"""
# What each value of an access key means for a car.
CAR_VALUES = {
    value: level
    for level, values in zip(Access, (_OPEN, _ENDS_ONLY, _CLOSED), strict=True)
    for value in values.split()
}
# And for someone on foot or on a bicycle.
UNMOTORIZED_VALUES = CAR_VALUES | {
    **dict.fromkeys(("official", "dismount", "optional_sidepath"), Access.OPEN),
    **dict.fromkeys(("use_sidepath", "delivery", "hov"), Access.CLOSED),
}
_SIZE = re.compile(r"(\d+(?:[.,]\d+)?) ?(m|cm|in|\"|'|ft|t)? ?(?:(\d+) ?(?:\"|in)?)?")
_METRES = {"cm": 0.01, "in": 0.0254, '"': 0.0254, "'": 0.3048, "ft": 0.3048}


def possible_values(tags: Tags, key: str, facts: Facts) -> list[str | None]:
    """The values that a key may have now. The last clause that holds wins."""
    values: list[str | None] = [tags.get(key)]
    if conditional := tags.get(f"{key}:conditional"):
        for value, condition in clauses(conditional):
            holds = facts.get(condition)
            if holds:
                values = [value]
            elif holds is None:
                values.append(value)
    return values


def possible_levels(
    tags: Tags, keys: Sequence[str], facts: Facts, default: Access, meanings: dict[str, Access]
) -> set[Access]:
    """The levels that may apply now, by the first of the keys that has a known value."""
    possible: set[Access] = set()
    for key in keys:
        if key in tags or f"{key}:conditional" in tags:
            levels = [_level(value, meanings) for value in possible_values(tags, key, facts)]
            possible.update(level for level in levels if level is not None)
            if None not in levels:
                return possible
    return possible | {default}


def _level(value: str | None, meanings: dict[str, Access]) -> Access | None:
    levels = [meanings.get(part.strip().lower()) for part in (value or "").split(";")]
    return min((level for level in levels if level is not None), default=None)


def directed(keys: Sequence[str], forward: bool) -> list[str]:
    """Each key, after its form for one direction of travel."""
    suffix = ":forward" if forward else ":backward"
    return [form for key in keys for form in (key + suffix, key)]


def limited(levels: set[Access], allowed: set[bool]) -> set[Access]:
    """The levels, once some other rule may (True) or may not (False) let one pass."""
    if True not in allowed:
        return {Access.CLOSED}
    return levels | {Access.CLOSED} if False in allowed else levels


def is_there(tags: Tags, facts: Facts) -> set[bool]:
    """Whether a way may be passable now, for anyone: an ice road melts, and a pass is snowed in."""
    if tags.get("impassable") == "yes":
        return {False}
    if (winter_only := open_in_winter(tags)) is None:
        return {True}
    return {facts[WINTER] == winter_only} if WINTER in facts else {True, False}


def runs(tags: Tags, forward: bool, facts: Facts, keys: Sequence[str] = CAR_KEYS) -> set[bool]:
    """Whether one-way rules may let traffic of the given keys go in a direction now."""
    values: list[str | None] = []
    for key in (*(f"oneway:{key}" for key in keys), "oneway"):
        if key in tags or f"{key}:conditional" in tags:
            found = possible_values(tags, key, facts)
            values += filter(None, found)
            if None not in found:
                return {_runs(value, tags, forward) for value in values}
    return {_runs(value, tags, forward) for value in (*values, None)}


def _runs(one_way: str | None, tags: Tags, forward: bool) -> bool:
    if one_way in ("yes", "true", "1"):
        return forward
    if one_way in ("-1", "reverse"):
        return not forward
    if one_way is None:
        implied = tags.get("highway") == "motorway" or is_roundabout(tags)
        return forward or not implied
    return one_way != "reversible"


def both_ways(edge_access: Array, level: Access = Access.ENDS_ONLY) -> Array:
    """Whether each link is at least so open in both of its directions."""
    return np.asarray((edge_access.reshape(-1, 2) <= level).all(axis=1))


def is_one_way(tags: Tags) -> bool:
    """For cars, when no condition holds."""
    keys = (*(f"oneway:{key}" for key in CAR_KEYS), "oneway")
    one_way = next((tags[key] for key in keys if key in tags), None)
    return _runs(one_way, tags, True) != _runs(one_way, tags, False)


def is_roundabout(tags: Tags) -> bool:
    return tags.get("junction") in ("roundabout", "circular")


def size(tags: Tags, *keys: str) -> float | None:
    """The least of some sizes such as 2.1, 2.1 m, 40 cm or 6'6", in metres; a weight, in tonnes."""
    sizes = []
    for match in (_SIZE.fullmatch(tags[key]) for key in keys if key in tags):
        if match and (number := float(match[1].replace(",", "."))):
            sizes.append(number * _METRES.get(match[2], 1.0) + int(match[3] or 0) * _METRES["in"])
    return min(sizes, default=None)

"""Holds the words of a walk or a ride against what the raw file has along its line."""

from __future__ import annotations

import math
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import Any, NamedTuple

from anyascii import anyascii

from benchmarks.raw_map import ROADS, Point, RawMap, Step, Tags, turn_angle
from benchmarks.raw_paths import RawRides

# The words of one corner may begin this far before a street that is crossed there.
_CORNER_M = 90.0
# The route's own metres and ours differ by rounding, and by the flat projection.
_SLACK_M = 3.0
_CROSSED = re.compile(
    r"\bcross (?:to the other side of )?([^,]+?)(?=,|\.$|(?<!\bSt|\bDr)\. [A-Z]|$)", re.I
)
_SIDE = re.compile(r"street on your (left|right)")
_PUSHING = re.compile(r"(get off|walk your bike)|get back on", re.I)
# Words that tell no street from another.
_COMMON = re.compile(
    r"\b(street|st|avenue|ave|road|rd|rua|avenida|de|d[aeo]s?|the|(north|south)?(east|west)?|[ns][ew])\b"
)


class Finding(NamedTuple):
    """Something on the route that must be told."""

    what: str
    at: Point
    told: bool


class Hearing:
    """A route's acts and the raw steps of its line, each with its metres from the start."""

    def __init__(self, raw: RawMap, route: dict[str, Any], steps: Sequence[Step]) -> None:
        self._raw, self._steps = raw, steps
        self._texts = [act["text"] for act in route["acts"]]
        line = [raw.flat((lat, lon)) for (lon, lat), _ in groupby(route["geometry"]["coordinates"])]
        self._step_m = [0.0, *accumulate(abs(other - one) for one, other in pairwise(line))]
        passes = defaultdict(list)
        for place, at_m in zip(line, self._step_m, strict=True):
            passes[place].append(at_m)
        # Over a long walk the route's metres drift from ours, so an act is put at its own point.
        self._act_m = [0.0]
        for before, act in pairwise(route["acts"]):
            said_m = self._act_m[-1] + before["distance_m"]
            found = passes.get(raw.flat(act["location"][::-1]), [said_m])
            self._act_m.append(min((abs(at_m - said_m), at_m) for at_m in found)[1])

    def _act_at(self, metres: float) -> int:
        """The last act that has been reached by then."""
        return max(0, bisect_right(self._act_m, metres) - 1)

    def _near(self, before_m: float, after_m: float) -> list[str]:
        acts = zip(self._texts, self._act_m, strict=True)
        return [text for text, at_m in acts if before_m <= at_m <= after_m]

    def _alike(self, step: Step) -> list[Step]:
        """Ways may be drawn on top of each other, and the line cannot show which is meant."""
        return [each for each in self._raw.steps[step.start] if each.end == step.end]

    def obstacles(self) -> Iterator[Finding]:
        """Steps and raised kerbs, which the act that leads to each must tell."""
        raw = self._raw
        for index, step in enumerate(self._steps):
            tags, at_m = raw.tags(step), self._step_m[index]
            node = raw.node_tags.get(step.start, {}) if index else {}
            steps = tags.get("highway") == "steps" and tags.get("ramp:wheelchair") != "yes"
            for found, word in ((steps, "steps"), (node.get("kerb") == "raised", "raised curb")):
                if found:
                    acts = {self._act_at(at_m + off) for off in (-_SLACK_M, 0.1, _SLACK_M)}
                    told = any(word in self._texts[act] for act in acts)
                    yield Finding(word, raw.points[step.start], told)

    def pushes(self) -> Iterator[Finding]:
        """Where a bicycle may not be ridden, its rider must have been told to get off."""
        assert isinstance(self._raw, RawRides)
        on_foot: list[list[float]] = []
        for text, at_m in zip(self._texts, self._act_m, strict=True):
            for match in _PUSHING.finditer(text):
                if match[1]:
                    on_foot.append([at_m - _SLACK_M, math.inf])
                elif on_foot:
                    on_foot[-1][1] = at_m + _CORNER_M
        for step, (from_m, to_m) in zip(self._steps, pairwise(self._step_m), strict=True):
            if not any(map(self._raw.is_ridden, (step, *self._alike(step)))):
                told = any(off_m <= from_m and to_m <= on_m for off_m, on_m in on_foot)
                yield Finding("pushing", self._raw.points[step.start], told)

    def crossings(self) -> Iterator[Finding]:
        """The streets crossed by one who keeps to the sides that the words name."""
        for index, (arriving, leaving) in enumerate(pairwise(self._steps), 1):
            at_m = self._step_m[index]
            words = self._near(at_m - _CORNER_M, at_m + _SLACK_M)
            heard = [name for text in words for name in _CROSSED.findall(text)]
            options = [
                [(tags, any(_names(name, tags) for name in heard)) for tags in streets]
                for streets in self._ways_round(arriving, leaving, at_m)
            ]
            best = min(options, key=lambda each: (sum(not told for _, told in each), len(each)))
            for tags, told in best:
                yield Finding(tags.get("name", "a street"), self._raw.points[leaving.start], told)

    def _street_sides(self, step: Step, before_m: float, after_m: float) -> set[str | None]:
        """The hands on which the walker may have the street of a step, by the words."""
        if not any(_is_street(self._raw.tags(each)) for each in self._alike(step)):
            return {None}
        told = [_SIDE.findall(text) for text in self._texts[: self._act_at(after_m) + 1]]
        first = self._act_at(before_m)
        earlier = [side for sides in told[: first + 1] for side in sides][-1:]
        later = [side for sides in told[first + 1 :] for side in sides]
        return {*earlier, *later} or {"left", "right"}

    def _ways_round(self, arriving: Step, leaving: Step, at_m: float) -> Iterator[list[Tags]]:
        """The streets passed in going round a node clockwise, and anticlockwise."""
        raw = self._raw
        arms = {arm.end: arm for arm in raw.steps[leaving.start] if _is_street(raw.tags(arm))}
        # Within a corner, the walker may be on the side told before it or the side told at it.
        for before in self._street_sides(arriving, at_m - _CORNER_M / 2, at_m - _SLACK_M):
            for after in self._street_sides(leaving, at_m - _CORNER_M / 2, at_m + _SLACK_M):
                # With the street on the left, one is a little clockwise of the way ahead.
                begin = raw.bearing(arriving.back) - _OFFSETS[before]
                span = (raw.bearing(leaving) + _OFFSETS[after] - begin) % 360
                round_to = [(turn_angle(begin, raw.bearing(a)) % 360, a) for a in arms.values()]
                yield [raw.tags(arm) for degrees, arm in round_to if degrees < span]
                yield [raw.tags(arm) for degrees, arm in round_to if degrees > span]


_OFFSETS = {"left": 1e-3, "right": -1e-3, None: 0.0}


def _is_street(tags: Tags) -> bool:
    """Driveways, alleys and parking aisles are not."""
    return tags.get("highway") in ROADS and tags["highway"] != "service"


def _words(text: str) -> set[str]:
    plain = re.sub(r"\W+", " ", anyascii(text).lower())
    # "EN 13" and "EN13" are one road.
    plain = re.sub(r"^(?:the )?([a-z]{1,3}) ?(\d+)$", r"\1\2", plain)
    return set(_COMMON.sub("", plain).split()) or set(plain.split())


def _names(heard: str, tags: Tags) -> bool:
    """Whether the words after "cross" mean this street."""
    known = [value for key, value in tags.items() if key.startswith(("name", "ref", "int_"))]
    if "name" not in tags and heard.startswith(("the street", "the next street")):
        return True
    return any(_words(heard) & _words(name) for name in known)

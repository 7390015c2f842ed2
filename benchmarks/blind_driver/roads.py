"""The road as it looks through the windscreen: ways on, signs, lights and landmarks."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from benchmarks.blind_driver.names import SAME, figures, likeness
from benchmarks.blind_driver.rings import ring_steps, traffic_side, two_way_circles
from benchmarks.raw_map import (
    CLOSED,
    OPEN,
    ROADS,
    RawMap,
    Step,
    Tags,
    bearing,
    is_ring,
    node_access,
    turn_angle,
)
from benchmarks.restrictions import Restrictions

# The eye takes a road's direction from this much of it.
GLANCE_M = 20.0
# Turns within this span are one passage: across a median, or through a jog.
JUNCTION_M = 45.0
U_TURN_M = 70.0
SLIP_LANE_M = 150.0
LANDMARK_M = 80.0
# Beyond this angle a road is a turning, and no longer a way ahead.
AHEAD_DEGREES = 55.0

_RANKS = {"motorway": 0, "trunk": 1, "primary": 2, "secondary": 3, "tertiary": 4}
# What is known by its look, with no name.
_LOOKS = {
    "fuel": "gas station",
    "fire_station": "fire station",
    "school": "school",
    "christian": "church",
    "jewish": "synagogue",
    "muslim": "mosque",
}
_STREET_RANK, _MINOR_RANK = 5, 8
_REMEMBERED = """arms exits names signs heading run rank angle is_one_way is_minor control _obvious
passages side_names"""


class Passage(NamedTuple):
    """One way through a junction. Its last step is the first of the road that it leads onto."""

    steps: tuple[Step, ...]
    angle: float
    # How many more junction nodes it goes through.
    extra: int
    # It is too long to be one turn, though not to be a U-turn.
    wide: bool = False


def _listed(tags: Tags, *keys: str) -> frozenset[str]:
    values = (tags[key] for key in keys if key in tags)
    # "BR-163/262" is two routes, and "9 1/2 Street" one name.
    parts = (re.split(r";|/(?!\d)|(?<=\d{3})/", value) for value in values)
    return frozenset(part.strip() for each in parts for part in each)


class Roads:
    def __init__(self, raw: RawMap) -> None:
        self.raw = raw
        self._restrictions = Restrictions(raw)
        self._rings = ring_steps(raw)
        self._side = traffic_side(raw, self._rings)
        self._wrong_way = {step.back for step in two_way_circles(raw, self._side)}
        self._rings |= self._wrong_way | {step.back for step in self._wrong_way}
        for name in _REMEMBERED.split():
            setattr(self, name, cache(getattr(self, name)))
        self._landmarks = list(self._named_things())
        self._landmark_places = np.array([place for place, _ in self._landmarks])

    def _named_things(self) -> Iterator[tuple[complex, frozenset[str]]]:
        things = [((node,), tags) for node, tags in self.raw.node_tags.items()]
        things += [(way.nodes, way.tags) for way in self.raw.ways.values()]
        for nodes, tags in things:
            looks = {
                _LOOKS[tags[key]] for key in ("amenity", "religion") if tags.get(key) in _LOOKS
            }
            if "highway" not in tags and (
                names := _listed(tags, "name", "name:en", "brand") | looks
            ):
                yield from ((self.raw.at(node), names) for node in nodes if node in self.raw.points)

    def landmarks(self, node: int) -> set[str]:
        near = np.flatnonzero(abs(self._landmark_places - self.raw.at(node)) < LANDMARK_M)
        return {name for index in near for name in self._landmarks[index][1]}

    def arms(self, node: int) -> list[Step]:
        """Every road that meets here, whether or not it may be entered."""
        return [
            step
            for step in self.raw.steps[node]
            if self.raw.tags(step).get("highway") in ROADS or self.raw.access(step) != CLOSED
        ]

    def exits(self, step: Step) -> list[Step]:
        """The ways on that no sign or barrier forbids."""
        if node_access(self.raw.node_tags.get(step.end, {})) == CLOSED:
            return []
        return [
            arm
            for arm in self.arms(step.end)
            if arm.end != step.start
            and self.raw.access(arm) != CLOSED
            and not self._restrictions.broken_by((step, arm))
            and not self._doubles_back(step, arm)
            and not self._against_ring(arm)
        ]

    def _against_ring(self, step: Step) -> bool:
        """Nobody goes the wrong way round a roundabout, even one that is mapped as two-way."""
        tagged = not step.forward and is_ring(self.raw.tags(step)) and not self.is_one_way(step)
        return tagged or step in self._wrong_way

    def _doubles_back(self, step: Step, arm: Step) -> bool:
        """Down the other side of a divided road, from the point where its two sides join."""
        divided = all(self.is_one_way(each) and not self.is_ring(each) for each in (step, arm))
        stems = [other for other in self.arms(step.end) if other not in (step.back, arm)]
        joins = (
            len(stems) == 1
            and not self.is_one_way(stems[0])
            and self.names(step) == self.names(arm)
        )
        return divided and joins and abs(self.angle(step, arm)) > 115

    def run(self, step: Step) -> tuple[Step, ...]:
        """From a step to the next junction."""
        steps = [step]
        while len(self.arms(steps[-1].end)) == 2 and steps[-1].end != step.start:
            onward = [arm for arm in self.arms(steps[-1].end) if arm != steps[-1].back]
            steps.append(onward[0])
        return tuple(steps)

    def length(self, steps: Sequence[Step]) -> float:
        return sum(map(self.raw.length, steps))

    def heading(self, step: Step, reach: float = GLANCE_M) -> float:
        """Where a road points as it leaves the step's start."""
        left = reach
        for part in self.run(step):
            start, end = self.raw.at(part.start), self.raw.at(part.end)
            if abs(end - start) > left:
                end = start + (end - start) * left / abs(end - start)
                break
            left -= abs(end - start)
        return bearing(end - self.raw.at(step.start))

    def angle(self, before: Step, after: Step, reach: float = GLANCE_M) -> float:
        return turn_angle(self.heading(before.back) + 180, self.heading(after, reach))

    def is_ramp(self, step: Step) -> bool:
        return self.raw.tags(step).get("highway", "").endswith("_link")

    def is_motorway(self, step: Step) -> bool:
        return self.raw.tags(step).get("highway") == "motorway"

    def is_one_way(self, step: Step) -> bool:
        return self.raw.access(step.back) == CLOSED

    def is_ring(self, step: Step) -> bool:
        return step in self._rings

    def is_minor(self, step: Step) -> bool:
        """A driveway, an alley or a private road."""
        return self.rank(step) == _MINOR_RANK

    def rank(self, step: Step) -> int:
        """Lower for a larger road."""
        kind = self.raw.tags(step).get("highway", "service")
        private = OPEN not in (self.raw.access(step), self.raw.access(step.back))
        if kind == "service" or kind not in ROADS or private:
            return _MINOR_RANK
        return _RANKS.get(kind.removesuffix("_link"), _STREET_RANK)

    def names(self, step: Step) -> frozenset[str]:
        return _listed(self.raw.tags(step), "name", "name:en", "ref")

    def signs(self, step: Step) -> frozenset[str]:
        """A ramp is taken to be signed for the roads that it leads to, as real ones are."""
        keys = ("destination", "destination:ref", "destination:street", "destination:ref:to")
        posted = self.run(step) if self.is_ramp(step) else (step,)
        signs = self.names(step).union(*(_listed(self.raw.tags(each), *keys) for each in posted))
        ramps, seen = [step] if self.is_ramp(step) else [], {step}
        while ramps:
            for onward in set(self.exits(ramps.pop())) - seen:
                seen.add(onward)
                signs |= self.names(onward)
                if self.is_ramp(onward):
                    ramps.append(onward)
        return signs

    def exit_signs(self, step: Step) -> tuple[frozenset[str], frozenset[str]]:
        """The exit's numbers, and the places on its sign."""
        tags = self.raw.node_tags.get(step.start, {})
        numbers = _listed(tags, "ref", "ref:left", "ref:right")
        return numbers | _listed(self.raw.tags(step), "junction:ref"), _listed(tags, "exit_to")

    def is_numbered(self, step: Step, heard: str) -> bool:
        """Exit 4 may be signed 4B, but not 41."""
        number = "".join(figures(heard.split()))
        signed = (re.sub(r"\W", "", each.lower()) for each in self.exit_signs(step)[0])
        return any(re.match(rf"{number}(?!\d)", each) for each in signed)

    def control(self, step: Step) -> str | None:
        """The light, stop sign or small roundabout that faces a driver at the step's end."""
        tags = self.raw.node_tags.get(step.end, {})
        facing = tags.get("traffic_signals:direction", tags.get("direction"))
        if facing == ("backward" if step.forward else "forward"):
            return None
        if tags.get("traffic_signals") in ("blinker", "ramp_meter", "emergency"):
            return None
        if tags.get("highway") == "stop" and not facing and not self._must_stop(step, tags):
            return None
        kinds = {
            "traffic_signals": "light",
            "stop": "stop sign",
            "mini_roundabout": "small roundabout",
        }
        return kinds.get(tags.get("highway", ""))

    def _must_stop(self, step: Step, tags: Tags) -> bool:
        """A stop sign with no direction is for the lesser road, or for the nearer junction."""
        ranks = [self.rank(arm) for arm in self.arms(step.end)]
        if len(ranks) > 2:
            all_ways = tags.get("stop", "all" if len(set(ranks)) == 1 else "") == "all"
            return all_ways or self.rank(step) > min(ranks)
        behind = self.length(self.run(step.back))
        return self.is_one_way(step) or self.length(self.run(step)[1:]) < behind

    def obvious(self, step: Step, along: Sequence[str] = ()) -> Step | None:
        """The way that a driver takes when told nothing, or only to stay on the roads `along`."""
        return self._obvious(step, tuple(along) if len(self.exits(step)) > 1 else ())

    def _obvious(self, step: Step, along: Sequence[str]) -> Step | None:
        exits = self.exits(step)
        if len(exits) < 2:
            return next(iter(exits), None)
        # Nobody leaves the road for a driveway or a track without being told to.
        exits = [arm for arm in exits if not self.is_minor(arm)] or exits
        if not self.is_ring(step) and all(map(self._enters_ring, exits)):
            # One keeps to one's own side of the island at a roundabout.
            return max(exits, key=lambda onward: self._side * self.angle(step, onward))
        return min(exits, key=lambda onward: self._effort(step, onward, along))

    def _enters_ring(self, arm: Step) -> bool:
        run = self.run(arm)
        short = not self.is_ring(arm) and self.length(run) < GLANCE_M
        return short and any(map(self.is_ring, self.arms(run[-1].end)))

    def _effort(self, step: Step, onward: Step, along: Sequence[str]) -> float:
        """How much of a departure a way on seems, in degrees of turning."""
        effort = abs(self.angle(step, onward))
        if self.is_ring(step):
            return effort + 180 * (not self.is_ring(onward))
        same_street = _listed(self.raw.tags(step), "name") & self.names(onward)
        if same_street or likeness(along, self.names(onward)) == SAME:
            effort -= 50
        elif likeness(self.names(step), self.names(onward)):
            effort -= 40
        effort += 12 * max(self.rank(onward) - self.rank(step), 0)
        return effort + 45 * (self.is_ramp(onward) and not self.is_ramp(step))

    def is_t(self, step: Step) -> bool:
        """We meet another street, and none goes on ahead."""
        streets = [a for a in self.exits(step) if self.is_minor(step) or not self.is_minor(a)]
        ahead = any(abs(self.angle(step, arm)) < 40 for arm in streets)
        return len(self.arms(step.end)) > 2 and not ahead

    def goes_on(self, step: Step) -> bool:
        """Whether our road plainly goes on past a junction: by its name, or as the main road."""
        if (onward := self.obvious(step)) is None:
            return False
        others = [arm for arm in self.arms(step.end) if arm not in (onward, step.back)]
        main = all(self.rank(arm) > max(self.rank(step), self.rank(onward)) for arm in others)
        named = self.names(step) & self.names(onward) and not self.is_ramp(step)
        return bool(named) or (main and not self.names(onward))

    def ends(self, step: Step) -> bool:
        return self.is_t(step) and not self.goes_on(step)

    def is_exit(self, arm: Step) -> bool:
        """Whether a road out of a roundabout is counted. A driveway is not."""
        tags = self.raw.tags(arm)
        return not self.is_minor(arm) or (tags.get("highway") == "service" and "name" in tags)

    def side_names(self, arrival: Step, onward: Step | None) -> frozenset[str]:
        sides = (arm for arm in self.arms(arrival.end) if arm not in (arrival.back, onward))
        return frozenset(name for arm in sides for name in self.names(arm))

    def passages(self, step: Step) -> list[Passage]:
        return list(self._passages(step))

    def _passages(self, step: Step) -> Iterator[Passage]:
        for onward in self.exits(step):
            angle = self.angle(step, onward)
            yield Passage((onward,), angle, 0)
            if onward != self.obvious(step) or abs(angle) > 25 or self.is_ramp(onward):
                yield from self._longer(step, Passage((onward,), angle, 0))

    def _longer(self, arrival: Step, passage: Passage) -> Iterator[Passage]:
        """Onward from the far side of a median, a jog or a slip lane."""
        last = passage.steps[-1]
        steps = (*passage.steps[:-1], *self.run(last))
        # A lane that leaves our road may still bear its name.
        own = self.names(arrival) if passage.steps[0] != self.obvious(arrival) else frozenset()
        slip_lane = all(
            self.is_ramp(step) or (self.is_one_way(step) and self.names(step) <= own)
            for step in (passage.steps[0], last)
        )
        if self.length(steps) > (SLIP_LANE_M if slip_lane else U_TURN_M) or passage.extra == 3:
            return
        wide = self.length(steps) > JUNCTION_M and not slip_lane
        for onward in self.exits(steps[-1]):
            hairpin = abs(self.angle(steps[-1], onward)) > 135
            if not hairpin and not self._restrictions.broken_by((arrival, *steps, onward)):
                angle = passage.angle + turn_angle(self.heading(last), self.heading(onward))
                longer = Passage((*steps, onward), angle, passage.extra + 1, wide)
                yield longer
                yield from self._longer(arrival, longer)

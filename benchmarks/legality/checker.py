"""Finds the illegal moves of a route, from its line alone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product, starmap
from typing import NamedTuple

from benchmarks.raw_map import (
    CLOSED,
    ENDS_ONLY,
    OPEN,
    Point,
    RawMap,
    Step,
    foot,
)
from benchmarks.restrictions import Restrictions

# How far a trip's end may lie from its road, by the rounding of coordinates.
ON_THE_ROAD_M = 0.5


class Offence(NamedTuple):
    kind: str
    at: Point
    # The OSM object that forbids it.
    rule: str


class OffRoadError(Exception):
    """No way of the file leads to this point from the one before."""


class Checker:
    def __init__(self, raw: RawMap) -> None:
        self.raw = raw
        self._nodes_at: dict[Point, list[int]] = defaultdict(list)
        for node in raw.steps:
            self._nodes_at[_rounded(raw.points[node])].append(node)
        self._restrictions = Restrictions(raw)

    def offences(self, line: Sequence[Point]) -> list[Offence]:
        try:
            steps = self.match(line)
        except OffRoadError as error:
            return [Offence("off the road", error.args[0], "no way")]
        return [*self._closed(steps), *self._short_cuts(steps), *self._banned_turns(steps)]

    def match(self, line: Sequence[Point]) -> list[Step]:
        """The steps that a line follows. Of ways that lie on each other, the most open."""
        points = [_rounded(point) for point in line]
        moves = [(one, other) for one, other in pairwise(points) if one != other]
        if len(moves) == 1 and not any(point in self._nodes_at for point in points):
            everywhere = (step for steps in self.raw.steps.values() for step in steps)
            options = [[step for step in everywhere if self._covers(step, *moves[0])]]
        else:
            options = [self._between(*move) for move in moves]
        steps: list[Step] = []
        for (_, point), found in zip(moves, options, strict=True):
            joined = [step for step in found if not steps or self._follows(steps[-1], step)]
            if not joined:
                raise OffRoadError(point)
            steps.append(min(joined, key=self._closedness))
        return steps

    def _between(self, one: Point, other: Point) -> list[Step]:
        """Either point may lie between two nodes, where a trip starts or ends."""
        steps = [step for node in self._nodes_at.get(one, ()) for step in self.raw.steps[node]]
        ends = self._nodes_at.get(other, ())
        whole = [step for step in steps if step.end in ends]
        if not whole:
            pairs = product(self._nodes_at.get(one, ()), ends)
            whole = list(filter(None, starmap(self.raw.shortcut, pairs)))
        steps += [step.back for node in ends for step in self.raw.steps[node]]
        if whole:
            return whole
        # The last few inches past a node lie beside every way that leaves it.
        covering = (step for step in steps if self._covers(step, one, other))
        along = sorted(covering, key=lambda step: self._away_m(step, one, other))
        return along or self._within_area(one, other)

    def _within_area(self, one: Point, other: Point) -> list[Step]:
        """A trip may also start or end in the middle of a square."""
        nodes = [self._nodes_at.get(point, ()) for point in (one, other)]
        if all(nodes):
            return []
        ends = [*product(nodes[0], [other]), *product(nodes[1], [one])]
        return list(filter(None, starmap(self.raw.into_area, ends)))

    def _away_m(self, step: Step, *points: Point) -> float:
        start, end = self.raw.at(step.start), self.raw.at(step.end)
        return max(abs(foot(place, start, end) - place) for place in map(self.raw.flat, points))

    def _covers(self, step: Step, one: Point, other: Point) -> bool:
        start, first, second = self.raw.at(step.start), self.raw.flat(one), self.raw.flat(other)
        near = self._away_m(step, one, other) < ON_THE_ROAD_M
        return near and abs(first - start) < abs(second - start)

    def _follows(self, before: Step, step: Step) -> bool:
        """Also over steps of no length, which the line cannot show."""
        reached = [before.end]
        for node in reached:
            links = (link for link in self.raw.steps[node] if not self.raw.length(link))
            reached += {link.end for link in links} - {*reached}
        return step.start in reached

    def _closedness(self, step: Step) -> int:
        return (OPEN, ENDS_ONLY, CLOSED).index(self.raw.access(step))

    def _gates(self, steps: Sequence[Step], level: str) -> Iterator[Offence]:
        for step in steps[1:]:
            if self.raw.node_access(step.start) == level:
                yield Offence("barrier", self.raw.points[step.start], f"node {step.start}")

    def _on_way(self, kind: str, step: Step) -> Offence:
        return Offence(kind, self.raw.points[step.start], f"way {step.way}")

    def _closed(self, steps: Sequence[Step]) -> Iterator[Offence]:
        for step in steps:
            if self.raw.access(step) == CLOSED:
                one_way = self.raw.access(step.back) != CLOSED
                yield self._on_way("one-way" if one_way else "access", step)
        yield from self._gates(steps, CLOSED)

    def _short_cuts(self, steps: Sequence[Step]) -> Iterator[Offence]:
        """Private roads and gates may only lead to the public network, and from it."""
        public = [index for index, step in enumerate(steps) if step in self.raw.public_steps]
        middle = steps[public[0] : public[-1] + 1] if public else []
        for step in middle:
            if self.raw.access(step) == ENDS_ONLY:
                yield self._on_way("short cut", step)
        yield from self._gates(middle, ENDS_ONLY)

    def _banned_turns(self, steps: Sequence[Step]) -> Iterator[Offence]:
        for index, step in enumerate(steps):
            if broken := self._restrictions.broken_by(steps[index:]):
                yield Offence("restriction", self.raw.points[step.end], f"relation {broken}")


def _rounded(point: Point) -> Point:
    return round(point[0], 7), round(point[1], 7)

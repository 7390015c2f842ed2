"""Turn restrictions as runs of steps."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from benchmarks.raw_map import CLOSED, RawMap, Restriction, Step


class Maneuver(NamedTuple):
    """From the last step of the `from` way to the first step of the `to` way."""

    relation: int
    only: bool
    steps: tuple[Step, ...]

    def broken_by(self, driven: Sequence[Step]) -> bool:
        """`driven` begins with this maneuver's first step."""
        if self.only:
            return any(one != other for one, other in zip(self.steps, driven, strict=False))
        return tuple(driven[: len(self.steps)]) == self.steps


def _from_end(raw: RawMap, way: int, node: int) -> list[list[Step]]:
    """The runs along a whole way that start at a node: none unless the way ends there."""
    steps = list(raw.steps_of(raw.ways[way])) if way in raw.ways else []
    backward = [step.back for step in reversed(steps)]
    return [run for run in (steps, backward) if run and run[0].start == node]


def _through(raw: RawMap, node: int, ways: Sequence[int]) -> Iterator[list[Step]]:
    """The runs from a node along all of the ways, in whatever order they were listed."""
    if not ways:
        yield []
    for way in ways:
        for run in _from_end(raw, way, node):
            for rest in _through(raw, run[-1].end, [other for other in ways if other != way]):
                yield run + rest


def _runs(raw: RawMap, restriction: Restriction) -> Iterator[tuple[Step, ...]]:
    for source in restriction.sources:
        nodes = raw.ways[source].nodes if source in raw.ways else ()
        ends = {*nodes[:1], *nodes[-1:]}
        for node in ends if restriction.via_ways else ends & {restriction.via_node}:
            for approach in _from_end(raw, source, node):
                for via in _through(raw, node, restriction.via_ways):
                    for target in restriction.targets:
                        for onward in _from_end(raw, target, via[-1].end if via else node):
                            yield approach[0].back, *via, onward[0]


class Restrictions:
    """A relation is void if its members do not meet, or if it orders what no car may do."""

    def __init__(self, raw: RawMap) -> None:
        self._from: dict[Step, list[Maneuver]] = defaultdict(list)
        for restriction in raw.restrictions:
            for steps in _runs(raw, restriction):
                if not (restriction.only and any(raw.access(step) == CLOSED for step in steps)):
                    self._from[steps[0]].append(Maneuver(restriction.id, restriction.only, steps))

    def broken_by(self, driven: Sequence[Step]) -> int | None:
        """The id of a relation that starts with the first step and forbids the rest."""
        rules = self._from.get(driven[0], [])
        # Two `only` rules for one approach cannot both hold, so either will do.
        obeyed = {rule.steps[:-1] for rule in rules if rule.only and not rule.broken_by(driven)}
        for rule in rules:
            if rule.broken_by(driven) and not (rule.only and rule.steps[:-1] in obeyed):
                return rule.relation
        return None

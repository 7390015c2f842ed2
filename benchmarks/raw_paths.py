"""An OSM file by the rules for walkers and for cyclists, read without any of the product's code."""

from __future__ import annotations

import random
from collections import defaultdict
from functools import cached_property
from itertools import accumulate
from pathlib import Path

import osmium
import shapely

from benchmarks.raw_map import (
    CLOSED,
    OPEN,
    ROADS,
    Point,
    RawMap,
    Step,
    Tags,
    Way,
    against_one_way,
    posted_access,
)

# Straight-line metres between the two ends of a trip.
WALK_M, RIDE_M = (400.0, 2000.0), (400.0, 5000.0)

_FOOTWAYS = ("footway", "pedestrian", "steps", "corridor", "platform", "elevator")
_SHARED_PATHS = ("path", "track")
_WALLS = ("wall", "fence", "hedge", "retaining_wall", "city_wall", "ditch")
_NO_BICYCLE_PASSES = ("stile", "turnstile", "full-height_turnstile")
# How far a line across a square may stray outside it, by the rounding of coordinates.
_STRAY_M = 0.5


def _is_public_road(tags: Tags) -> bool:
    highway = tags.get("highway", "")
    return highway in ROADS and "motorway" not in highway and tags.get("motorroad") != "yes"


def foot_access(tags: Tags, forward: bool) -> str:
    """A cycle track or a trunk road counts as open: whether it is depends on the country."""
    if tags.get("oneway:foot") == ("-1" if forward else "yes"):
        return CLOSED
    highway = tags.get("highway")
    usual = _is_public_road(tags) or highway in (None, "cycleway", *_FOOTWAYS, *_SHARED_PATHS)
    suffix = ":forward" if forward else ":backward"
    posted = posted_access(tags, suffix, ("foot", "access") if usual else ("foot",))
    return posted or (OPEN if usual else CLOSED)


def riding_access(tags: Tags, forward: bool) -> str:
    highway = tags.get("highway")
    if highway == "steps" or tags.get("bicycle") in ("dismount", "use_sidepath"):
        return CLOSED
    lanes = [value for key, value in tags.items() if key.startswith("cycleway")]
    contraflow = any(value.startswith("opposite") or value == "-1" for value in lanes)
    if not contraflow and against_one_way(tags, forward, RawRides.keys):
        return CLOSED
    usual = _is_public_road(tags) or highway in ("cycleway", *_SHARED_PATHS) or "route" in tags
    suffix = ":forward" if forward else ":backward"
    posted = posted_access(tags, suffix, RawRides.keys if usual else ("bicycle",))
    return posted or (OPEN if usual or {"lane", "track"} & {*lanes} else CLOSED)


def _line(places: list[complex]) -> shapely.LineString:
    return shapely.LineString([(place.real, place.imag) for place in places])


class RawWalks(RawMap):
    """With platforms, piers and squares, and no turn restrictions."""

    keys: tuple[str, ...] = ("foot", "access")
    trip_m = WALK_M

    def __init__(self, path: Path) -> None:
        # Each square that is a relation: its tags and its member ways.
        self._multipolygons: list[tuple[Tags, list[int]]] = []
        super().__init__(path)
        # The ways that outline each square, under its first.
        self._outlines = {way.id: [way] for way in self.ways.values() if "area" in way.tags}
        for number, (tags, members) in enumerate(self._multipolygons):
            # Our own ids lie far below any that an editor gives.
            first = -(1 << 40) - (number << 12)
            nodes = [self.ways[member].nodes for member in members if member in self.ways]
            self._outlines[first] = [Way(first - i, each, tags) for i, each in enumerate(nodes)]
            for way in self._outlines[first]:
                self.ways[way.id] = way
                for step in self.steps_of(way):
                    self.steps[step.start].append(step)
                    self.steps[step.end].append(step.back)
        self._squares_at: dict[int, set[int]] = defaultdict(set)
        for square, ways in self._outlines.items():
            for node in (node for way in ways if "highway" in way.tags for node in way.nodes):
                self._squares_at[node].add(square)

    def read_relation(self, relation: osmium.osm.Relation) -> None:
        tags = dict(relation.tags)
        if tags.get("type") == "multipolygon" and self.is_travelled(tags):
            members = [member.ref for member in relation.members if member.type == "w"]
            self._multipolygons.append((tags, members))

    def is_travelled(self, tags: Tags) -> bool:
        platform = "platform" in (tags.get("railway"), tags.get("public_transport"))
        return super().is_travelled(tags) or platform or tags.get("man_made") == "pier"

    def _read_access(self, way: int, forward: bool) -> str:
        return foot_access(self.ways[way].tags, forward)

    def node_access(self, node: int) -> str:
        tags = self.node_tags.get(node, {})
        if "barrier" not in tags:
            return OPEN
        posted = posted_access(tags, keys=self.keys)
        return posted or (CLOSED if tags["barrier"] in _WALLS else OPEN)

    def shortcut(self, start: int, end: int) -> Step | None:
        return self._across(start, end, self.at(end))

    def into_area(self, node: int, point: Point) -> Step | None:
        return self._across(node, node, self.flat(point))

    def _across(self, start: int, end: int, goal: complex) -> Step | None:
        line = _line([self.at(start), goal])
        for square in self._squares_at[start] & self._squares_at[end]:
            outline = [
                _line([self.at(node) for node in way.nodes if node in self.points])
                for way in self._outlines[square]
            ]
            if shapely.build_area(shapely.union_all(outline)).buffer(_STRAY_M).covers(line):
                return Step(start, end, square, True)
        return None

    @cached_property
    def _lines(self) -> list[Step]:
        """Where a trip may end: on a public street or path, but not on the edge of a square."""
        steps = {step if step.forward else step.back for step in self.public_steps}
        lines = (step for step in steps if step.way > -(1 << 40) and step.way not in self._outlines)
        return sorted(step for step in lines if "highway" in self.tags(step))

    def random_trips(self, count: int, seed: int = 0) -> list[tuple[Point, Point]]:
        """Between points drawn evenly along the streets and paths that connect."""
        chance, lengths = random.Random(seed), list(accumulate(map(self.length, self._lines)))

        def point() -> Point:
            (step,) = chance.choices(self._lines, cum_weights=lengths)
            share = chance.random()
            ends = zip(self.points[step.start], self.points[step.end], strict=True)
            lat, lon = (round(one + share * (other - one), 6) for one, other in ends)
            return lat, lon

        trips: list[tuple[Point, Point]] = []
        while len(trips) < count:
            origin, goal = point(), point()
            if self.trip_m[0] <= abs(self.flat(origin) - self.flat(goal)) <= self.trip_m[1]:
                trips.append((origin, goal))
        return trips


class RawRides(RawWalks):
    """A step is open if a bicycle may be ridden along it, or else pushed."""

    keys = ("bicycle", "vehicle", "access")
    trip_m = RIDE_M

    def read_relation(self, relation: osmium.osm.Relation) -> None:
        super().read_relation(relation)
        RawMap.read_relation(self, relation)

    def is_ridden(self, step: Step) -> bool:
        return riding_access(self.tags(step), step.forward) != CLOSED

    def _read_access(self, way: int, forward: bool) -> str:
        tags = self.ways[way].tags
        if (riding := riding_access(tags, forward)) != CLOSED:
            return riding
        return CLOSED if tags.get("bicycle") == "no" else foot_access(tags, forward)

    def node_access(self, node: int) -> str:
        tags = self.node_tags.get(node, {})
        stopped = tags.get("barrier") in _NO_BICYCLE_PASSES and "bicycle" not in tags
        return CLOSED if stopped else super().node_access(node)

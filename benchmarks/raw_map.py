"""The roads of an OSM file as its tags give them, read without any of the product's code."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import osmium

Tags = Mapping[str, str]
# (lat, lon)
Point = tuple[float, float]

METRES_PER_DEGREE = 111_195.0
MAIN_ROADS = ("motorway", "trunk", "primary", "secondary", "tertiary")
STREETS = (*MAIN_ROADS[1:], "unclassified", "residential")
ROADS = {*STREETS, "motorway", "living_street", "service", "road"} | {
    f"{kind}_link" for kind in MAIN_ROADS
}
# Most specific first.
VEHICLES = ("motorcar", "motor_vehicle", "vehicle", "access")
OPEN, ENDS_ONLY, CLOSED = "open", "ends only", "closed"

_OPEN = {"yes", "permissive", "designated", "official", "public", "unknown", "discouraged"}
_ENDS_ONLY = {"private", "destination", "delivery", "customers", "permit", "residents"}
_CLOSED = {"no", "agricultural", "forestry", "emergency", "psv", "bus", "military", "taxi"}
_WALLS = {
    *("bollard", "block", "wall", "fence", "jersey_barrier", "chain", "debris", "log"),
    *("cycle_barrier", "stile", "turnstile", "kissing_gate", "bus_trap", "motorcycle_barrier"),
}
_CONDITION = re.compile(r"([\w-]+)\s*@\s*(\([^)]*\)|[^;]*)")
_ABOUT_LORRIES = re.compile(r"weight|length|height|width|axleload")


class Way(NamedTuple):
    id: int
    nodes: tuple[int, ...]
    tags: Tags


class Step(NamedTuple):
    """From one node of a way to the next, in either direction."""

    start: int
    end: int
    way: int
    forward: bool

    @property
    def back(self) -> Step:
        return Step(self.end, self.start, self.way, not self.forward)


class Restriction(NamedTuple):
    id: int
    only: bool
    sources: tuple[int, ...]
    via_node: int | None
    via_ways: tuple[int, ...]
    targets: tuple[int, ...]


def conditional(tags: Tags, key: str) -> list[str]:
    """The values that a key takes at some times. Limits on weight and size spare a car."""
    found = _CONDITION.findall(tags.get(f"{key}:conditional", ""))
    return [value for value, condition in found if not _ABOUT_LORRIES.search(condition)]


def _level(value: str) -> str | None:
    values = {part.strip() for part in value.split(";")}
    levels = ((OPEN, _OPEN), (ENDS_ONLY, _ENDS_ONLY), (CLOSED, _CLOSED))
    return next((level for level, known in levels if values & known), None)


def posted_access(tags: Tags, suffix: str = "", keys: Sequence[str] = VEHICLES) -> str | None:
    """What the most specific key says. A ban that holds at some times is taken to hold."""
    levels = []
    for key in (key + end for key in keys for end in dict.fromkeys((suffix, ""))):
        levels += [level for value in conditional(tags, key) if (level := _level(value)) != OPEN]
        if level := _level(tags.get(key, "")):
            levels.append(level)
            break
    return next((level for level in (CLOSED, ENDS_ONLY, OPEN) if level in levels), None)


def way_access(tags: Tags, forward: bool) -> str:
    posted = posted_access(tags, ":forward" if forward else ":backward")
    if tags.get("highway") in ROADS:
        return posted or OPEN
    if tags.get("highway") == "track":
        return posted or ENDS_ONLY
    # A footway or a ferry takes cars only where it says so.
    for_cars = tags.get("route") or any(key in tags for key in VEHICLES[:3])
    return posted if posted and for_cars else CLOSED


def node_access(tags: Tags) -> str:
    if "barrier" not in tags:
        return OPEN
    wall = tags["barrier"] in _WALLS and tags.get("bollard") != "rising"
    return posted_access(tags) or (CLOSED if wall else OPEN)


def is_ring(tags: Tags) -> bool:
    return tags.get("junction") in ("roundabout", "circular")


def against_one_way(tags: Tags, forward: bool, vehicles: Sequence[str] = VEHICLES) -> bool:
    keys = [*(f"oneway:{vehicle}" for vehicle in vehicles[:-1]), "oneway"]
    implied = "yes" if is_ring(tags) or tags.get("highway") == "motorway" else "no"
    usual = next((tags[key] for key in keys if key in tags), implied)
    banned = ("-1", "reverse") if forward else ("yes", "true", "1")
    return any(value in (*banned, "reversible") for value in (usual, *conditional(tags, "oneway")))


def _restriction(relation: osmium.osm.Relation, vehicles: Sequence[str]) -> Restriction | None:
    tags = dict(relation.tags)
    excepted = {part.strip() for part in tags.get("except", "").split(";")}
    keys = [*(f"restriction:{vehicle}" for vehicle in vehicles[:-1]), "restriction"]
    kinds = [kind for key in keys for kind in (tags.get(key), *conditional(tags, key)) if kind]
    kind = next((kind for kind in kinds if kind.startswith(("no_", "only_"))), None)
    if kind is None or kind.endswith("_on_red") or excepted & set(vehicles):
        return None

    def members(role: str, kind: str) -> tuple[int, ...]:
        return tuple(m.ref for m in relation.members if (m.role, m.type) == (role, kind))

    return Restriction(
        relation.id,
        kind.startswith("only_"),
        members("from", "w"),
        next(iter(members("via", "n")), None),
        members("via", "w"),
        members("to", "w"),
    )


def turn_angle(before: float, after: float) -> float:
    """Degrees from one bearing to another: right is positive."""
    return (after - before + 180) % 360 - 180


class RawMap:
    """Every node, tagged way and turn restriction of a file, whatever their order in it."""

    # The keys of access for the traveller, most specific first. The rules here are a car's.
    keys: Sequence[str] = VEHICLES

    def __init__(self, path: Path) -> None:
        self.name = path.name.partition(".")[0]
        self.points: dict[int, Point] = {}
        self.node_tags: dict[int, Tags] = {}
        self.ways: dict[int, Way] = {}
        self.restrictions: list[Restriction] = []
        for item in osmium.FileProcessor(path):
            if isinstance(item, osmium.osm.Node):
                self.points[item.id] = (item.lat, item.lon)
                if item.tags:
                    self.node_tags[item.id] = dict(item.tags)
            elif isinstance(item, osmium.osm.Way):
                self.ways[item.id] = Way(item.id, tuple(n.ref for n in item.nodes), dict(item.tags))
            elif isinstance(item, osmium.osm.Relation):
                self.read_relation(item)
        latitudes = [lat for lat, _ in self.points.values()]
        middle = (min(latitudes) + max(latitudes)) / 2
        self._east = METRES_PER_DEGREE * math.cos(math.radians(middle))
        # These take half of a simulated drive's time if they are worked out afresh.
        self._access, self.at = cache(self._read_access), cache(self._at)
        # Footways are here too, so that a route along one can be named for what it is.
        self.steps: dict[int, list[Step]] = defaultdict(list)
        for way in self.ways.values():
            if self.is_travelled(way.tags):
                for step in self.steps_of(way):
                    self.steps[step.start].append(step)
                    self.steps[step.end].append(step.back)

    def read_relation(self, relation: osmium.osm.Relation) -> None:
        if restriction := _restriction(relation, self.keys):
            self.restrictions.append(restriction)

    def is_travelled(self, tags: Tags) -> bool:
        return "highway" in tags or tags.get("route") in ("ferry", "shuttle_train")

    def steps_of(self, way: Way) -> Iterator[Step]:
        for start, end in zip(way.nodes, way.nodes[1:], strict=False):
            if start != end and start in self.points and end in self.points:
                yield Step(start, end, way.id, True)

    def tags(self, step: Step) -> Tags:
        return self.ways[step.way].tags

    def access(self, step: Step) -> str:
        """Whether a car may go this way along a step."""
        return self._access(step.way, step.forward)

    def _read_access(self, way: int, forward: bool) -> str:
        tags = self.ways[way].tags
        return CLOSED if against_one_way(tags, forward) else way_access(tags, forward)

    def node_access(self, node: int) -> str:
        return node_access(self.node_tags.get(node, {}))

    def shortcut(self, start: int, end: int) -> Step | None:
        """A step that follows no way, but crosses an open area. A car has none."""
        return None

    def into_area(self, node: int, point: Point) -> Step | None:
        """The same, to a trip's end within the area. Both of its ends are the node."""
        return None

    @cached_property
    def public_steps(self) -> set[Step]:
        """The largest network in which anyone may go from everywhere to everywhere."""
        gates = {node for node in self.node_tags if self.node_access(node) != OPEN}
        steps = [
            step
            for steps in self.steps.values()
            for step in steps
            if self.access(step) == OPEN and step.start not in gates
        ]
        graph = nx.DiGraph((step.start, step.end) for step in steps)
        town = max(nx.strongly_connected_components(graph), key=len)
        return {step for step in steps if step.start in town and step.end in town}

    def flat(self, point: Point) -> complex:
        """Metres east and north, as a complex number."""
        return complex(point[1] * self._east, point[0] * METRES_PER_DEGREE)

    def _at(self, node: int) -> complex:
        return self.flat(self.points[node])

    def length(self, step: Step) -> float:
        return abs(self.at(step.end) - self.at(step.start))

    def bearing(self, step: Step) -> float:
        return bearing(self.at(step.end) - self.at(step.start))


def bearing(offset: complex) -> float:
    return math.degrees(math.atan2(offset.real, offset.imag))


def foot(place: complex, start: complex, end: complex) -> complex:
    """The point of a segment that is nearest to a place."""
    share = ((place - start) / (end - start)).real if end != start else 0.0
    return start + min(max(share, 0.0), 1.0) * (end - start)

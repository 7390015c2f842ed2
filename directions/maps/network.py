"""The road network: ways cut into links at junctions and barriers.

Link k has two edges: 2k runs as its way is drawn, and 2k + 1 runs back. So `edge ^ 1` is the
reverse, and `edge >> 1` the link. Edges that may not be used are there too: travellers see them.
Nodes are rows of the extract's nodes.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache, partial

import numpy as np

from directions.geo import Array, Point, bearing, distinct, offsets_m, ranges, turn_angle
from directions.maps.access import Access, both_ways, is_one_way, is_roundabout
from directions.maps.arrays import Arrays, pack_groups, scalars
from directions.maps.extract import UNITS_PER_DEGREE, Extract, Tags
from directions.maps.rings import untagged_rings
from directions.maps.traffic import Traffic
from directions.maps.ways import Way, crossing_seconds

# A driver judges a road's direction over this much of it, not by its first drawn metre.
_SIGHT_M = 22.0
# By here, the two sides of a divided road have drawn apart and run side by side.
_COURSE_M = 70.0
_PARALLEL_DEGREES = 40
_FLARE_DEGREES = 100
_WAYS_KEPT = 1 << 16


class Network:
    """Links and edges, with lengths in metres and compass bearings in degrees."""

    def __init__(self, arrays: Mapping[str, Array], extract: Extract, traffic: Traffic) -> None:
        self.traffic = traffic
        self.arrays = arrays
        self.extract = extract
        self.tail: Sequence[int] = scalars(arrays["edge.tail"])
        self.edge_count = len(self.tail)
        self.head: Sequence[int] = scalars(arrays["edge.head"])
        self.length: Sequence[float] = scalars(arrays["edge.length"])
        self.seconds: Sequence[float] = scalars(arrays["edge.seconds"])
        # An edge's most open `Access` at any time of day.
        self.access: Sequence[int] = scalars(arrays["edge.access"])
        self.bearing_out: Sequence[float] = scalars(arrays["edge.bearing_out"])
        self.bearing_in: Sequence[float] = scalars(arrays["edge.bearing_in"])
        self.link_tags: Sequence[int] = scalars(arrays["link.tags"])
        # A link's shape is the rows from its start up to the next link's.
        self.link_start: Sequence[int] = scalars(arrays["link.start"])
        self.shape_m: Sequence[float] = scalars(arrays["shape.m"])
        self.shape_node: Sequence[int] = scalars(arrays["shape.node"])
        self.node_tags: Sequence[int] = scalars(extract.node_tags)
        # Each node's longitude and latitude in turn, in the extract's units.
        self.position: Sequence[int] = scalars(extract.node_position.reshape(-1))
        self._arm_start: Sequence[int] = scalars(arrays["arms.start"])
        self._arm_edge: Sequence[int] = scalars(arrays["arms.edge"])
        # Decoding a way's tags at each use would make a route 70% slower.
        kept = None if extract.keeps_tags else _WAYS_KEPT
        self.tags = lru_cache(kept)(partial(_tags, extract))
        self.interpret = lru_cache(kept)(lambda index: traffic.interpret(_tags(extract, index)))

    def way(self, edge: int) -> Way:
        return self.interpret(self.link_tags[edge >> 1])

    def arms(self, node: int) -> Sequence[int]:
        """Every edge that leaves a node."""
        return self._arm_edge[self._arm_start[node] : self._arm_start[node + 1]]

    def location(self, node: int) -> Point:
        position = self.position
        return position[2 * node] / UNITS_PER_DEGREE, position[2 * node + 1] / UNITS_PER_DEGREE

    def point_along(self, edge: int, metres: float) -> Point:
        first, last = self.link_start[edge >> 1], self.link_start[(edge >> 1) + 1] - 1
        along = self.length[edge] - metres if edge & 1 else metres
        row = max(first, bisect_right(self.shape_m, along, first, last) - 1)
        span = self.shape_m[row + 1] - self.shape_m[row]
        share = min(1.0, max(0.0, (along - self.shape_m[row]) / span)) if span else 0.0
        (x0, y0), (x1, y1) = map(self.location, self.shape_node[row : row + 2])
        return round(x0 + (x1 - x0) * share, 7), round(y0 + (y1 - y0) * share, 7)

    def heading_at(self, edge: int, metres: float) -> float:
        behind, ahead = (self.point_along(edge, metres + step) for step in (-5.0, _SIGHT_M))
        return bearing(behind, ahead)

    def shape_rows(self, edge: int) -> range:
        """In driving order. The first point is left out, since the edge before ends there."""
        first, after = self.link_start[edge >> 1], self.link_start[(edge >> 1) + 1]
        return range(after - 2, first - 1, -1) if edge & 1 else range(first + 1, after)

    def shape_points(self, rows: Array | Sequence[int]) -> Array:
        """Rows of (lon, lat)."""
        nodes = self.arrays["shape.node"].take(rows)
        return self.extract.node_position.take(nodes, axis=0) / UNITS_PER_DEGREE

    @cached_property
    def _ways(self) -> tuple[list[Way], Array]:
        """The distinct ways, and which of them each edge is on."""
        sets, inverse = distinct(self.arrays["link.tags"])
        return list(map(self.interpret, sets.tolist())), inverse.repeat(2)

    def per_edge(self, value: Callable[[Way], object], dtype: type) -> Array:
        """A property of each edge's way."""
        ways, inverse = self._ways
        return np.array(list(map(value, ways)), dtype).take(inverse, axis=0)

    def per_direction(self, value: Callable[[Tags, bool], object], dtype: type) -> Array:
        """A property of each edge, from its way's tags and whether it runs as the way is drawn.

        It does not depend on what the way is called.
        """
        own, alike = self.arrays["link.tags"], self.extract.alike
        sets, inverse = distinct(np.where(own < 0, own, alike[own.clip(0)]))
        pairs = [(value(tags, True), value(tags, False)) for tags in map(self.tags, sets.tolist())]
        return np.array(pairs, dtype).take(inverse, axis=0).reshape(-1)


def _tags(extract: Extract, index: int) -> Tags:
    """`~index` stands for the same tags on a roundabout that the map does not tag as one."""
    if index >= 0:
        return extract.tags(index)
    tags = extract.tags(~index)
    # Knowing it for a roundabout forbids nothing that the map allows.
    return {**tags, "junction": "roundabout"} | ({} if is_one_way(tags) else {"oneway": "no"})


def build_network(extract: Extract, traffic: Traffic) -> Arrays:
    """The tables that `Network` reads."""
    link_way, link_start, shape_node = _cut_ways(extract, traffic)
    lon, lat = (extract.node_position[shape_node] / UNITS_PER_DEGREE).T
    step = np.hypot(*offsets_m(np.roll(lon, 1), np.roll(lat, 1), lon, lat))
    first, last = link_start[:-1], link_start[1:] - 1
    # With a gap between links, one running total serves to interpolate along any of them.
    step[first] = 1.0
    total = np.cumsum(step)
    length = total[last] - total[first]

    def between(end: Array, sign: int, near: Array | float, far: Array) -> Array:
        a, b = (total[end] + sign * metres for metres in (near, far))
        points = [np.interp(at, total, axis) for at in (a, b) for axis in (lon, lat)]
        degrees: Array = np.degrees(np.arctan2(*offsets_m(*points))) % 360
        return degrees

    def bearings(near: Array | float, far: Array) -> Array:
        return _interleave(between(first, 1, near, far), between(last, -1, near, far))

    tail = _interleave(shape_node[first], shape_node[last])
    link_tags = extract.way_tags[link_way]
    outward = bearings(0.0, np.minimum(length, _SIGHT_M))
    course = bearings(np.minimum(length * 0.6, _COURSE_M / 2), np.minimum(length, _COURSE_M))
    edges = np.arange(len(tail), dtype=np.int32)
    arrays = {
        "link.way": link_way.astype(np.int32),
        "link.tags": link_tags,
        "link.start": link_start.astype(np.int32),
        "shape.node": shape_node,
        "shape.m": (total - np.repeat(total[first], last - first + 1)).astype(np.float32),
        "edge.tail": tail,
        "edge.head": tail[edges ^ 1],
        "edge.length": np.repeat(length, 2).astype(np.float32),
        **_travel(extract, traffic, link_way, length),
        **pack_groups("arms", tail, len(extract.node_id), edge=edges),
    }
    rings = untagged_rings(extract, arrays)
    link_tags[rings] = ~link_tags[rings]
    for link in rings:
        # No bicycle is pushed round a roundabout against its traffic.
        tags = _tags(extract, int(link_tags[link]))
        arrays["edge.access"][2 * link : 2 * link + 2] = _levels(traffic, tags)
    _sight_past_seams(arrays, outward)
    _align_carriageways(extract, link_tags, tail, outward, course)
    return arrays | {
        "edge.bearing_out": outward.astype(np.float32),
        "edge.bearing_in": ((outward[edges ^ 1] + 180) % 360).astype(np.float32),
    }


def _sight_past_seams(arrays: Mapping[str, Array], outward: Array) -> None:
    """Where a way ends just past a junction and another goes on, the eye follows the road."""
    start, head, length = (arrays[name] for name in ("arms.start", "edge.head", "edge.length"))
    degree = np.diff(start)
    # The lanes of a junction are drawn to fit it, and `_align_carriageways` sees to those.
    two_way = both_ways(arrays["edge.access"]).repeat(2)
    short = np.flatnonzero((length < _SIGHT_M / 2) & (degree[head] == 2) & two_way)
    short = short[degree[arrays["edge.tail"][short]] > 2]
    one, other = (arrays["arms.edge"][start[head[short]] + arm] for arm in (0, 1))
    onward = np.where(one == short ^ 1, other, one)
    further = np.minimum(length[onward], _SIGHT_M - length[short])
    heading = np.exp(1j * np.radians(outward[np.array([short, onward])]))
    outward[short] = np.angle(length[short] * heading[0] + further * heading[1], deg=True) % 360


def _align_carriageways(
    extract: Extract, link_tags: Array, tail: Array, outward: Array, course: Array
) -> None:
    """Where a divided road's two sides are drawn in to one node, give both the road's bearing."""
    names: dict[int, str] = {}
    one_way = extract.per_way(lambda tags: is_one_way(tags) and not is_roundabout(tags))
    for index in distinct(extract.way_tags[one_way])[0].tolist():
        tags = extract.tags(index)
        if name := tags.get("name") or tags.get("ref"):
            names[index] = name
    arms: dict[tuple[int, str], list[int]] = defaultdict(list)
    for link in np.flatnonzero(np.isin(link_tags, list(names))).tolist():
        for edge in (2 * link, 2 * link + 1):
            arms[int(tail[edge]), names[link_tags[link]]].append(edge)
    pairs = [(a, b) for edges in arms.values() for a in edges for b in edges if a & 1 < b & 1]
    one, other = np.array(pairs, np.int64).reshape(-1, 2).T
    spread = turn_angle(outward[one], outward[other])
    parallel = np.abs(turn_angle(course[one], course[other])) <= _PARALLEL_DEGREES
    paired = parallel & (np.abs(spread) <= _FLARE_DEGREES)
    middle = (outward[one] + spread / 2) % 360
    outward[one[paired]] = outward[other[paired]] = middle[paired]


def _interleave(forward: Array, backward: Array) -> Array:
    return np.column_stack([forward, backward]).reshape(-1)


def _cut_ways(extract: Extract, traffic: Traffic) -> tuple[Array, Array, Array]:
    """Each link's way and first shape row, and each shape row's node."""
    # On a map that is all paths, a car's network is those paths, closed.
    seen = extract.per_way(traffic.sees)
    roads = np.flatnonzero(seen | ~seen.any())
    sizes = np.diff(extract.way_start)[roads]
    nodes = extract.way_nodes[ranges(extract.way_start[roads], sizes)]
    starts = np.concatenate([[0], np.cumsum(sizes)])
    barrier = extract.per_node(
        lambda tags: traffic.cuts(tags) or traffic.node_access(tags, {}) != {Access.OPEN}
    )
    is_cut = (barrier | (np.bincount(nodes, minlength=len(barrier)) > 1))[nodes]
    is_last = np.zeros(len(nodes), bool)
    is_last[starts[1:] - 1] = True
    is_cut[starts[:-1]] = True
    bounds = np.flatnonzero(is_cut | is_last)
    begins = ~is_last[bounds[:-1]]
    first, counts = bounds[:-1][begins], np.diff(bounds)[begins] + 1
    link_way = roads[np.searchsorted(starts, first, side="right") - 1]
    return link_way, np.concatenate([[0], np.cumsum(counts)]), nodes[ranges(first, counts)]


def _levels(traffic: Traffic, tags: Tags) -> list[Access]:
    """A way's access at its most open: forward, and back."""
    return [min(traffic.access(tags, forward, {})) for forward in (True, False)]


def _travel(extract: Extract, traffic: Traffic, link_way: Array, length: Array) -> Arrays:
    sets, inverse = distinct(extract.alike[extract.way_tags[link_way]])
    levels, speeds, crossings = [], [], []
    for tags in map(extract.tags, sets.tolist()):
        levels.append(_levels(traffic, tags))
        speeds.append([traffic.speed_kmh(tags, forward) / 3.6 for forward in (True, False)])
        crossings.append(("route" in tags and crossing_seconds(tags)) or 0.0)
    seconds = length[:, None] / np.array(speeds)[inverse]
    share_of_way = length / np.maximum(np.bincount(link_way, length)[link_way], 1e-9)
    timetabled = (np.array(crossings)[inverse] * share_of_way)[:, None]
    return {
        "edge.access": np.array(levels, np.uint8)[inverse].reshape(-1),
        "edge.seconds": np.where(timetabled, timetabled, seconds).astype(np.float32).reshape(-1),
    }

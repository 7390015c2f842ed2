"""Finds the roundabouts that are drawn as a ring, but not tagged as one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from directions.geo import Array, offsets_m, ranges
from directions.maps.access import Access, both_ways, is_one_way, is_roundabout
from directions.maps.arrays import pack_groups
from directions.maps.extract import UNITS_PER_DEGREE, Extract, Tags
from directions.maps.selection import is_area
from directions.maps.ways import ROAD_CLASSES

_LONGEST_M = 400.0
_MOST_EDGES = 24
# Area against that of a circle with the same perimeter. A square has 0.79 and a hexagon 0.91.
_ROUNDNESS = 0.85
# A ring with no one-way tag must be one small way and a true circle, or it may be a street.
_TWO_WAY_M, _TWO_WAY_ROUNDNESS = 200.0, 0.92
# A ring that only two roads meet is a bend with an island, and one with a single road a dead end.
_FEWEST_ARMS = 3


def untagged_rings(extract: Extract, arrays: Mapping[str, Array]) -> list[int]:
    """The links of such rings, given a network's tables."""
    ways = arrays["link.way"]
    one_way = extract.per_way(lambda t: is_one_way(t) and t.get("highway") != "service")[ways]
    tagged = extract.per_way(is_roundabout)[ways]
    usable = np.repeat(one_way, 2) & (arrays["edge.access"] < Access.CLOSED)
    usable[2 * _two_way_circles(extract, arrays)] = True
    edges = np.flatnonzero(usable & (arrays["edge.length"] < _LONGEST_M))
    degree = np.diff(arrays["arms.start"])
    ring_arms = np.bincount(arrays["edge.tail"][np.repeat(tagged, 2)], minlength=len(degree))
    rings: list[tuple[bool, float, list[int], list[int]]] = []
    for loops in _loops(arrays, edges):
        corners = arrays["edge.tail"][loops]
        roundness, is_tagged = _roundness(extract, arrays, loops), tagged[loops >> 1].all(axis=1)
        # A loop that meets a tagged ring is a lane or an island of it, unless it completes it.
        beside = ring_arms[corners].sum(axis=1) > 2 * tagged[loops >> 1].sum(axis=1)
        kept = is_tagged | ((roundness >= _ROUNDNESS) & ~beside)
        kept &= (degree[corners] - 2).sum(axis=1) >= _FEWEST_ARMS
        columns = (~is_tagged, -roundness, loops >> 1, corners)
        rings += zip(*(column[kept].tolist() for column in columns), strict=True)
    # An island at an entry makes a second loop with most of the ring. The ring is the rounder.
    found: set[int] = set()
    nodes: set[int] = set()
    for _, _, links, on_ring in sorted(rings):
        if nodes.isdisjoint(on_ring):
            found.update(links)
            nodes.update(on_ring)
    return sorted(link for link in found if not tagged[link])


def _two_way_circles(extract: Extract, arrays: Mapping[str, Array]) -> Array:
    """The links of the streets that are each drawn as a small circle, and may be used both ways."""
    ways, length = arrays["link.way"], arrays["edge.length"][::2]
    nodes, starts = extract.way_nodes, extract.way_start
    closed = nodes[starts[:-1]] == nodes[starts[1:] - 1]
    closed &= extract.per_way(_is_plain_street)
    two_way = both_ways(arrays["edge.access"])
    perimeter = np.bincount(ways, length)[ways]
    links = np.flatnonzero(closed[ways] & two_way & (perimeter < _TWO_WAY_M))
    area = np.abs(way_areas(extract, arrays, links))
    return links[4 * np.pi * area >= _TWO_WAY_ROUNDNESS * perimeter[links] ** 2]


def _is_plain_street(tags: Tags) -> bool:
    kind = tags.get("highway")
    return kind in ROAD_CLASSES and kind != "service" and not ("oneway" in tags or is_area(tags))


def way_areas(extract: Extract, arrays: Mapping[str, Array], links: Array) -> Array:
    """For all the links of some closed ways, the way's area. Negative if it is drawn clockwise."""
    ways, way = np.unique(arrays["link.way"][links], return_inverse=True)
    origins = extract.way_nodes[extract.way_start[ways]]
    return _areas(extract, arrays, 2 * links, way, origins)[way]


def _loops(arrays: Mapping[str, Array], edges: Array) -> Iterator[Array]:
    """Each short loop of these edges, once, as a row that starts with its lowest edge."""
    tail, head, length = (arrays[f"edge.{name}"] for name in ("tail", "head", "length"))
    leaving = pack_groups("by", tail[edges], len(arrays["arms.start"]) - 1, edge=edges)
    chains, metres = edges[:, None], length[edges].astype(float)
    while len(chains) and chains.shape[1] <= _MOST_EDGES:
        node = head[chains[:, -1]]
        revisits = tail[chains] == node[:, None]
        yield chains[revisits[:, 0]]
        first = leaving["by.start"][node]
        counts = (leaving["by.start"][node + 1] - first) * ~revisits.any(axis=1)
        chain, edge = (
            np.arange(len(chains)).repeat(counts),
            leaving["by.edge"][ranges(first, counts)],
        )
        metres = metres[chain] + length[edge]
        goes_on = (edge > chains[chain, 0]) & (metres < _LONGEST_M)
        chains, metres = np.column_stack([chains[chain[goes_on]], edge[goes_on]]), metres[goes_on]


def _roundness(extract: Extract, arrays: Mapping[str, Array], loops: Array) -> Array:
    loop = np.arange(len(loops)).repeat(loops.shape[1])
    area = np.abs(_areas(extract, arrays, loops.ravel(), loop, arrays["edge.tail"][loops[:, 0]]))
    return np.asarray(4 * np.pi * area / arrays["edge.length"][loops].sum(axis=1).clip(1.0) ** 2)


def _areas(
    extract: Extract, arrays: Mapping[str, Array], edges: Array, loop: Array, origins: Array
) -> Array:
    """The signed area of each loop, given the loop of each edge and a node of each loop."""
    start = arrays["link.start"]
    counts = start[(edges >> 1) + 1] - start[edges >> 1] - 1
    rows = ranges(start[edges >> 1], counts)
    loop = loop.repeat(counts)
    origin, one, other = (
        extract.node_position[nodes].T / UNITS_PER_DEGREE
        for nodes in (origins[loop], *arrays["shape.node"][np.array([rows, rows + 1])])
    )
    (x0, y0), (x1, y1) = (offsets_m(origin[0], origin[1], *end) for end in (one, other))
    swept = (x0 * y1 - x1 * y0) * np.where(edges & 1, -1, 1).repeat(counts)
    return np.bincount(loop, swept, len(origins)) / 2

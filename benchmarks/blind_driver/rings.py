"""Roundabouts as a driver knows them: by their shape, whatever their tags."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

import networkx as nx

from benchmarks.raw_map import CLOSED, ROADS, RawMap, Step, is_ring

_LONGEST_M = 400.0
# Of a circle's area, for the same way round. A square block has 0.79.
_ROUND = 0.85
# With two-way traffic, only a small and true circle looks like one.
_CIRCLE_M, _CIRCLE = 200.0, 0.92


def ring_steps(raw: RawMap) -> set[Step]:
    """The steps of every roundabout, in both directions."""
    streets = ROADS - {"service"}
    steps = [step for steps in raw.steps.values() for step in steps]
    found = {step for step in steps if is_ring(raw.tags(step))}
    graph = nx.DiGraph(
        (step.start, step.end, {"step": step, "m": raw.length(step)})
        for step in steps
        if raw.tags(step).get("highway") in streets
        if raw.access(step.back) == CLOSED != raw.access(step)
    )
    junctions = {node for node in graph if len(raw.steps[node]) > 2}
    for loop in sorted(_loops(graph, junctions), key=lambda loop: -_roundness(raw, loop)):
        if _roundness(raw, loop) < _ROUND:
            break
        if found.issuperset(loop):
            continue
        arms = sum(
            raw.tags(arm).get("highway") in ROADS for step in loop for arm in raw.steps[step.start]
        )
        # A loop that touches a roundabout is an island or a lane of it, unless it completes it.
        beside = any(
            arm in found and arm not in loop and arm.back not in loop
            for step in loop
            for arm in raw.steps[step.start]
        )
        if arms - 2 * len(loop) >= 3 and not beside:
            found.update(loop, (step.back for step in loop))
    return found


def traffic_side(raw: RawMap, rings: set[Step]) -> int:
    """1 where traffic keeps right, and -1 where left, as the one-way roundabouts show."""
    loops = (_as_drawn(raw, way) for way in {step.way for step in rings})
    one_way = (loop for loop in loops if loop and raw.access(loop[0].back) == CLOSED)
    return 1 if sum(math.copysign(1, area(raw, loop)) for loop in one_way) >= 0 else -1


def two_way_circles(raw: RawMap, side: int) -> Iterator[Step]:
    """The steps, in the direction of traffic, of the small circles that nothing marks one-way."""
    for way, drawn in raw.ways.items():
        nodes, tags = drawn.nodes, drawn.tags
        plain = not ({"oneway", "area"} & tags.keys() or is_ring(tags))
        if nodes[0] == nodes[-1] and plain and tags.get("highway") in ROADS - {"service"}:
            loop = _as_drawn(raw, way)
            arms = sum(len(raw.steps[step.start]) - 2 for step in loop)
            small = sum(map(raw.length, loop)) < _CIRCLE_M
            if arms >= 3 and small and _roundness(raw, loop) >= _CIRCLE:
                yield from loop if side * area(raw, loop) > 0 else (step.back for step in loop)


def _as_drawn(raw: RawMap, way: int) -> list[Step]:
    steps = (step for node in raw.ways[way].nodes for step in raw.steps.get(node, ()))
    return list(dict.fromkeys(step for step in steps if step.way == way and step.forward))


def _loops(graph: nx.DiGraph[int], junctions: set[int]) -> Iterator[list[Step]]:
    """The shortest way round from each step out of a junction, if it is short."""
    for start, end, data in graph.edges(data=True):
        if start in junctions:
            paths = nx.single_source_dijkstra_path(graph, end, _LONGEST_M - data["m"], "m")
            if nodes := paths.get(start):
                yield [graph[a][b]["step"] for a, b in pairwise([start, *nodes])]


def _roundness(raw: RawMap, loop: list[Step]) -> float:
    return 4 * math.pi * abs(area(raw, loop)) / max(sum(map(raw.length, loop)), 1.0) ** 2


def area(raw: RawMap, loop: list[Step]) -> float:
    """In square metres, and negative if the loop runs clockwise."""
    corner = raw.at(loop[0].start)
    sides = ((raw.at(step.start) - corner, raw.at(step.end) - corner) for step in loop)
    return sum((start.conjugate() * end).imag for start, end in sides) / 2

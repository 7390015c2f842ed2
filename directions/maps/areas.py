"""Squares and other open areas: what lies inside them, and the straight ways across them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from directions.geo import Array
from directions.maps.extract import WayPiece
from directions.maps.selection import is_area

# Every pair of corners is tried, so an area with more is walked round its edge instead.
_MAX_CORNERS = 400
# A line this near to a corner touches it.
_TOUCH_M2 = 1e-6
# The hierarchy's time to load grows with the sixth power of a square's entrances, and wide steps
# may be drawn as dozens of ways. So past the first few, only entrances that lie apart count.
_FEW_ENTRANCES, _MOST_ENTRANCES, _ENTRANCES_APART_M = 8, 20, 8.0
_OPEN_AREAS = ("pedestrian", "footway", "path", "living_street")


def inside(points: Array, rings: Sequence[Array]) -> Array:
    """Whether each point lies within an odd number of the rings."""
    a, b = (np.concatenate([ring[part] for ring in rings]) for part in (np.s_[:-1], np.s_[1:]))
    found = ((points >= a.min(axis=0)) & (points <= a.max(axis=0))).all(axis=1)
    x, y = points[found, :1], points[found, 1:]
    spans = (a[:, 1] > y) != (b[:, 1] > y)
    rise = np.where(spans, b[:, 1] - a[:, 1], 1.0)
    passed = spans & (x < a[:, 0] + (b[:, 0] - a[:, 0]) * (y - a[:, 1]) / rise)
    found[found] = passed.sum(axis=1) % 2 == 1
    return np.asarray(found)


def ways_across(ways: Sequence[WayPiece], points: Array) -> Iterator[WayPiece]:
    """The shortest lines across each square between the ways that reach it. Points are metres."""
    uses = np.bincount(
        np.concatenate([way.nodes[:-1] if _is_ring(way) else way.nodes for way in ways])
    )
    squares = (way for way in ways if is_area(way.tags) and way.tags.get("highway") in _OPEN_AREAS)
    for _, parts in groupby(squares, lambda way: way.id):
        rings = list(parts)
        corners = np.unique(np.concatenate([ring.nodes for ring in rings]))
        if all(map(_is_ring, rings)) and len(corners) <= _MAX_CORNERS:
            outline = [points[ring.nodes] for ring in rings]
            drawn = {
                frozenset(pair)
                for ring in rings
                for pair in zip(ring.nodes[:-1].tolist(), ring.nodes[1:].tolist(), strict=True)
            }
            neighbours = np.zeros((len(corners), len(corners)), bool)
            for one, other in (np.searchsorted(corners, list(pair)) for pair in drawn):
                neighbours[one, other] = neighbours[other, one] = True
            entered = uses[corners] > 1
            if entered.sum() < 2:
                continue
            entered = _spaced(points[corners], entered)
            juts = np.concatenate([r.nodes[:-1][_juts(points[r.nodes], outline)] for r in rings])
            needed = entered | np.isin(corners, juts)
            visible = neighbours | _visible_pairs(points[corners], needed, outline)
            lines = _shortest_lines(points[corners], visible, entered)
            lines = [line for line in lines if not neighbours[line]]
            yield from (rings[0]._replace(nodes=corners[list(line)]) for line in lines)


def _is_ring(way: WayPiece) -> bool:
    return bool(way.nodes[0] == way.nodes[-1])


def _spaced(corners: Array, entered: Array) -> Array:
    """The entrances that get lines of their own. The others are reached along the edge."""
    kept, away = np.zeros(len(corners), bool), np.where(entered, np.inf, 0.0)
    for count in range(_MOST_ENTRANCES):
        farthest = away.argmax()
        if away[farthest] <= (_ENTRANCES_APART_M if count >= _FEW_ENTRANCES else 0):
            break
        kept[farthest] = True
        away = np.minimum(away, np.linalg.norm(corners - corners[farthest], axis=1))
    return kept


def _juts(ring: Array, outline: Sequence[Array]) -> Array:
    """Which of a ring's corners jut into the area. A shortest way bends at no others."""
    corners = ring[:-1]
    between = (np.roll(corners, 1, axis=0) + ring[1:]) / 2
    return ~inside(corners + (between - corners) / 1000, outline)


def _visible_pairs(corners: Array, needed: Array, outline: Sequence[Array]) -> Array:
    visible, rows = np.zeros((len(corners), len(corners)), bool), np.flatnonzero(needed)
    for later, row in enumerate(rows[:-1].tolist(), 1):
        visible[row, rows[later:]] = _visible(corners[row], corners[rows[later:]], outline)
    return np.asarray(visible | visible.T)


def _shortest_lines(corners: Array, visible: Array, entered: Array) -> list[tuple[int, int]]:
    """The pairs of corners on shortest ways between those `entered`."""
    from scipy.sparse.csgraph import dijkstra

    lengths = np.linalg.norm(corners[:, None] - corners, axis=2) + 0.01
    doors = np.flatnonzero(entered)
    lines = set()
    for before in dijkstra(lengths * visible, indices=doors, return_predecessors=True)[1].tolist():
        for corner in doors.tolist():
            while (previous := before[corner]) >= 0:
                lines.add((min(corner, previous), max(corner, previous)))
                corner = previous
    return sorted(lines)


def _visible(start: Array, ends: Array, outline: Sequence[Array]) -> Array:
    """Whether the line from one corner to each of the others stays inside the area."""
    a, b = (np.concatenate([ring[part] for ring in outline]) for part in (np.s_[:-1], np.s_[1:]))

    def side(origin: Array, toward: Array, point: Array) -> Array:
        run, offset = toward - origin, point - origin
        return np.asarray(run[..., 0] * offset[..., 1] - run[..., 1] * offset[..., 0])

    far = ends[:, None]
    splits_wall = side(start, far, a) * side(start, far, b) < -_TOUCH_M2
    split_by_wall = side(a, b, start) * side(a, b, far) < -_TOUCH_M2
    clear = ~np.any(splits_wall & split_by_wall, axis=1).reshape(-1)
    # A line that meets walls only at their corners may still run outside.
    along = start + (ends[clear, None] - start) * np.array([[0.25], [0.5], [0.75]])
    clear[clear] = inside(along.reshape(-1, 2), outline).reshape(-1, 3).all(axis=1)
    return np.asarray(clear)

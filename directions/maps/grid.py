"""The roads near a point, found through a grid of cells."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from directions.geo import METRES_PER_DEGREE, Array, Point, ranges
from directions.maps.arrays import Arrays, scalars
from directions.maps.network import Network

_CELL_DEGREES = 0.001
_COLUMNS = 1 << 20
_FIRST_RADIUS_M = 10.0
_BOTH_ENDS = np.array([0, 1])


class Foot(NamedTuple):
    """The point of a link that is nearest to some place."""

    link: int
    # From the start of the link.
    along_m: float
    # To the place.
    away_m: float
    # The place lies to the right of the link as it is drawn.
    on_right: bool


class Grid:
    def __init__(self, arrays: Mapping[str, Array], network: Network) -> None:
        self._network = network
        self._cells = scalars(arrays["grid.cell"])
        self._rows = arrays["grid.row"]

    def near(self, point: Point, radius_m: float) -> Iterator[Foot]:
        """The links within a radius, nearest first. The search widens only as it is consumed."""
        seen: set[int] = set()
        reach = min(_FIRST_RADIUS_M, radius_m)
        while True:
            for foot in self._within(point, reach):
                if foot.link not in seen:
                    seen.add(foot.link)
                    yield foot
            if reach >= radius_m:
                return
            reach = min(reach * 5, radius_m)

    def _within(self, point: Point, radius_m: float) -> Iterator[Foot]:
        network = self._network
        scale = (METRES_PER_DEGREE * max(math.cos(math.radians(point[1])), 0.01), METRES_PER_DEGREE)
        rows = self._segments(point, radius_m / scale[0], radius_m / scale[1])
        if not len(rows):
            return
        # Complex numbers as plane vectors: fewer NumPy calls, which are the cost at this size.
        ends = network.shape_points(rows[:, None] + _BOTH_ENDS)
        start, end = ((ends - point) * scale).view(np.complex128)[:, :, 0].T
        run = end - start
        # The place in each segment's own frame, in which it runs from 0 to 1.
        framed = start / (-run + 1e-9)
        share = np.minimum(np.maximum(framed.real, 0), 1)
        away = np.abs(start + share * run)
        for i in _ascending(away):
            if away[i] > radius_m:
                return
            row = int(rows[i])
            before, after = network.shape_m[row : row + 2]
            link = bisect_left(network.link_start, row + 1) - 1
            along = before + (after - before) * float(share[i])
            yield Foot(link, along, float(away[i]), bool(framed[i].imag < 0))

    def _segments(self, point: Point, half_width: float, half_height: float) -> Array:
        west, east = _index(point[0] - half_width), _index(point[0] + half_width)
        south, north = _index(point[1] - half_height), _index(point[1] + half_height)
        cells, bands = self._cells, []
        for band in range(south * _COLUMNS, north * _COLUMNS + 1, _COLUMNS):
            first = bisect_left(cells, band + west)
            bands.append(self._rows[first : bisect_left(cells, band + east + 1, first)])
        return bands[0] if len(bands) == 1 else np.concatenate(bands)


def _ascending(values: Array) -> Iterator[int]:
    """Their indexes. The least is nearly always enough, so the sort waits."""
    yield int(values.argmin())
    yield from values.argsort(kind="stable")[1:].tolist()


def _index(degrees: float) -> int:
    return math.floor(degrees / _CELL_DEGREES)


def build_grid(network: Network) -> Arrays:
    """List each segment, by the shape row that starts it, under every cell that it may touch."""
    starts = network.arrays["link.start"]
    rows = np.delete(np.arange(starts[-1]), starts[1:] - 1)
    a, b = (network.shape_points(rows + i) / _CELL_DEGREES for i in (0, 1))
    # Pieces under a cell long lie within the cells of their bounding box's corners.
    pieces = np.abs(b - a).max(axis=1).astype(np.int64) + 1
    owner = np.repeat(np.arange(len(rows)), pieces)
    step = ((b - a) / pieces[:, None])[owner]
    begin = a[owner] + step * ranges(np.zeros_like(pieces), pieces)[:, None]
    (x0, y0), (x1, y1) = (np.floor(end).astype(np.int64).T for end in (begin, begin + step))
    corners = [
        (x0, y0, slice(None)),
        (x1, y0, x1 != x0),
        (x0, y1, y1 != y0),
        (x1, y1, (x1 != x0) & (y1 != y0)),
    ]
    cells = np.concatenate([(y * _COLUMNS + x)[new] for x, y, new in corners])
    listed = np.concatenate([rows[owner][new] for _, _, new in corners])
    order = np.argsort(cells, kind="stable")
    return {"grid.cell": cells[order], "grid.row": listed[order].astype(np.int32)}

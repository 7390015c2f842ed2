"""How preparation, memory and queries grow on a map made of ten copies of a real one."""

from __future__ import annotations

import os
import statistics
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import osmium

from benchmarks.raw_map import RawMap
from benchmarks.speed import open_seconds, our_seconds, prepare
from benchmarks.trips import Trip, map_file, random_trips, trip_parser
from directions import Navigator

COLUMNS, ROWS = 5, 2
_ID_STEP = 20_000_000_000
_ROUNDS = 10


class Tiling:
    def __init__(self, raw: RawMap) -> None:
        lats, lons = zip(*raw.points.values(), strict=True)
        self._height, self._width = max(lats) - min(lats), max(lons) - min(lons)
        nodes = sorted({step.end for step in raw.public_steps})
        self._south, *_, self._north = sorted(nodes, key=lambda node: raw.points[node][0])
        self._west, *_, self._east = sorted(nodes, key=lambda node: raw.points[node][1])

    def moved(self, point: tuple[float, float], tile: int) -> tuple[float, float]:
        row, column = divmod(tile, COLUMNS)
        return point[0] + row * self._height, point[1] + column * self._width

    def joins(self) -> Iterator[list[int]]:
        """The ends of a road from each tile to its neighbours."""
        for row, column in product(range(ROWS), range(COLUMNS)):
            offset = (row * COLUMNS + column) * _ID_STEP
            if column + 1 < COLUMNS:
                yield [self._east + offset, self._west + offset + _ID_STEP]
            if row + 1 < ROWS:
                yield [self._north + offset, self._south + offset + COLUMNS * _ID_STEP]

    def write(self, source: Path, target: Path) -> None:
        with osmium.SimpleWriter(target) as writer:
            for tile in range(COLUMNS * ROWS):
                for item in osmium.FileProcessor(source):
                    self._copy(item, tile, writer)
            for number, nodes in enumerate(self.joins(), COLUMNS * ROWS * _ID_STEP):
                road = osmium.osm.mutable.Way(id=number, nodes=nodes, tags={"highway": "primary"})
                writer.add_way(road)

    def _copy(self, item: osmium.osm.OSMObject, tile: int, writer: osmium.SimpleWriter) -> None:
        offset = tile * _ID_STEP
        if item.is_node():
            lat, lon = self.moved((item.lat, item.lon), tile)
            writer.add_node(item.replace(id=item.id + offset, location=(lon, lat)))
        elif item.is_way():
            nodes = [node.ref + offset for node in item.nodes]
            writer.add_way(item.replace(id=item.id + offset, nodes=nodes))
        else:
            members = [(each.type, each.ref + offset, each.role) for each in item.members]
            writer.add_relation(item.replace(id=item.id + offset, members=members))


def report(source: Path, count: int, seed: int, folder: Path) -> None:
    raw = RawMap(source)
    tiling, tiled = Tiling(raw), folder / "tiled.osm.pbf"
    tiling.write(source, tiled)
    trips = random_trips(raw, count, seed)
    spread: list[Trip] = [
        (tiling.moved(start, tile % (COLUMNS * ROWS)), tiling.moved(end, tile % (COLUMNS * ROWS)))
        for tile, (start, end) in enumerate(trips)
    ]
    cases = {"one": (source, trips), "ten": (tiled, spread)}
    costs = {name: prepare(path, folder / "home") for name, (path, _) in cases.items()}
    navigators = {name: Navigator.open(path) for name, (path, _) in cases.items()}
    seconds: dict[str, list[float]] = {name: [] for name in cases}
    for turn, (name, (_, own)) in product(range(_ROUNDS), cases.items()):
        seconds[name] += our_seconds(navigators[name], own[turn::_ROUNDS])
    print("| copies | prepare, s | peak, MB | file, MB | open, s | routes | median, ms |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    files = sorted(map(os.path.getsize, (folder / "home" / "maps").glob("*.npz")))
    for (name, (path, own)), size in zip(cases.items(), files, strict=True):
        print(
            f"| {name} | {costs[name].seconds:.0f} | {costs[name].peak_mb:,.0f} "
            f"| {size / 1e6:,.0f} | {open_seconds(path, own[0]):.2f} | {len(seconds[name])} "
            f"| {1000 * statistics.median(seconds[name]):.2f} |"
        )
    across = navigators["ten"].route(spread[0][0], spread[COLUMNS * ROWS - 1][1])
    print(f"\nFrom the first copy to the last: {across.distance_m / 1000:.0f} km")


def main() -> None:
    options = trip_parser(__doc__, ("porto",), 500).parse_args()
    for name in options.maps:
        with tempfile.TemporaryDirectory() as folder:
            report(map_file(name), options.trips, options.seed, Path(folder))


if __name__ == "__main__":
    main()

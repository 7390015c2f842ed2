"""How many of a map's addresses are found as people type them, and how quickly.

The addresses come from the raw file. A result is right if it lies within 50 m of an object that
carries the address. The peer is a fuzzy match of the whole text against every written address.
"""

from __future__ import annotations

import argparse
import random
import statistics
import string
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import osmium
from rapidfuzz import fuzz, process

from benchmarks.trips import map_file
from directions import DirectionsError, Navigator
from directions.geo import Point, distance_m

_PAIRS = """street:st avenue:ave road:rd boulevard:blvd drive:dr place:pl court:ct lane:ln
    square:sq highway:hwy parkway:pkwy terrace:ter north:n south:s east:e west:w saint:st"""
_SHORT = dict(pair.split(":") for pair in _PAIRS.split())
RIGHT_M = 50


def mapped_addresses(path: Path) -> dict[tuple[str, str], list[Point]]:
    """Each number and street, with the middle of each object that carries it."""
    found = defaultdict(list)
    places = {node.id: (node.lon, node.lat) for node in osmium.FileProcessor(path, osmium.osm.NODE)}
    for item in osmium.FileProcessor(path, osmium.osm.NODE | osmium.osm.WAY):
        address = item.tags.get("addr:housenumber"), item.tags.get("addr:street")
        ids = [item.id] if item.is_node() else [node.ref for node in item.nodes]
        if all(address) and (corners := [places[each] for each in ids if each in places]):
            found[address].append(tuple((min(axis) + max(axis)) / 2 for axis in zip(*corners)))  # noqa: B905
    return found


def abbreviated(street: str) -> str:
    return " ".join(_SHORT.get(word, word) for word in street.lower().split())


def mistyped(text: str, chance: random.Random) -> str:
    """One letter is dropped, added, changed or swapped with the next character."""
    at = chance.choice([at for at, char in enumerate(text) if char.isalpha()])
    before, after, letter = text[:at], text[at:], chance.choice(string.ascii_lowercase)
    slips = (after[1:], letter + after, letter + after[1:], after[1::-1] + after[2:])
    result = before + chance.choice(slips)
    return result if result != text else mistyped(text, chance)


def _score(locate: Callable[[str], Point], cases: list[tuple[str, list[Point]]], show: bool) -> str:
    right, times = 0, []
    for text, points in cases:
        start = time.perf_counter()
        try:
            found: Point | str = locate(text)
        except DirectionsError as error:
            found = str(error)
        times.append(time.perf_counter() - start)
        if not isinstance(found, str) and min(distance_m(found, p) for p in points) <= RIGHT_M:
            right += 1
        elif show:
            print(f"    {text}: {found}")
    return f"{right / len(cases):6.1%} {1000 * statistics.median(times):5.2f} ms"


def _report(name: str, seed: int, show: bool) -> None:
    path, chance = map_file(name), random.Random(seed)
    navigator, addresses = Navigator.open(path), mapped_addresses(path)
    written = {f"{number} {street}".lower(): at[0] for (number, street), at in addresses.items()}
    texts = list(written)

    def peer(text: str) -> Point:
        return written[process.extractOne(text, texts, scorer=fuzz.ratio)[0]]

    for label, typed in (
        ("abbreviated", abbreviated),
        ("one typing error", lambda street: mistyped(abbreviated(street), chance)),
    ):
        cases = [(f"{n.lower()} {typed(street)}", at) for (n, street), at in addresses.items()]
        ours = _score(lambda text: navigator.locate(text).location, cases, show)
        print(f"{name:<14} {len(cases):5} {label:<17} {ours}   peer {_score(peer, cases, False)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maps", nargs="*", default=["baltimore", "manhattan"])
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--misses", action="store_true", help="list them")
    options = parser.parse_args()
    for name in options.maps:
        _report(name, options.seed, options.misses)


if __name__ == "__main__":
    main()

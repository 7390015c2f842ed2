"""Count crashes, refusals and illegal moves on random trips, by the rules in the raw file."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from benchmarks.legality.checker import Checker
from benchmarks.raw_map import RawMap
from benchmarks.trips import ALL_MAPS, Trip, as_text, line_of, map_file, random_trips, trip_parser
from directions import DirectionsError, Navigator

OUTCOMES = ("legal", "illegal", "no route", "crash")


def judge(navigator: Navigator, checker: Checker, trip: Trip) -> tuple[str, str]:
    """The outcome of a trip, and its cause."""
    try:
        route = navigator.route(*trip).to_dict()
    except DirectionsError as error:
        return "no route", str(error)
    except Exception as error:
        return "crash", repr(error)
    if offences := checker.offences(line_of(route)):
        kind, at, rule = offences[0]
        return "illegal", f"{kind} at {as_text([at])}, {rule}"
    return "legal", ""


def main(arguments: Sequence[str] | None = None) -> int:
    parser = trip_parser(__doc__, ALL_MAPS, 1000)
    parser.add_argument(
        "--anywhere", action="store_true", help="start and end on private and closed roads too"
    )
    options = parser.parse_args(arguments)
    failed = False
    for name in options.maps:
        path = map_file(name)
        raw = RawMap(path)
        navigator, checker = Navigator.open(path), Checker(raw)
        counts: Counter[str] = Counter()
        for trip in random_trips(raw, options.trips, options.seed, anywhere=options.anywhere):
            outcome, cause = judge(navigator, checker, trip)
            counts[outcome] += 1
            if cause:
                print(f"  {outcome}: {as_text(trip)}: {cause}")
        print(f"{name}:", ", ".join(f"{counts[each]} {each}" for each in OUTCOMES), flush=True)
        failed |= bool(counts["illegal"] or counts["crash"])
    return int(failed)


if __name__ == "__main__":
    raise SystemExit(main())

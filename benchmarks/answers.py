"""How long an answer's text takes once the route is known. The peer is the route itself."""

from __future__ import annotations

import random
import statistics
import time

from benchmarks.raw_map import RawMap
from benchmarks.trips import map_file, random_trips, trip_parser
from describer import answers
from directions import Navigator

QUESTIONS = (
    "Which way do I turn onto {}?",
    "what street do i turn left onto",
    "which exit do I take",
    "how far is it to {}",
    "How long does it take?",
    "what's after {}",
    "What comes before {}?",
    "how many lights are there",
    "which side is it on",
    "Do I turn left or right onto {}?",
    "do i turn left onto {}",
)


def main() -> None:
    options = trip_parser(__doc__, ("cambridge", "washington"), 100).parse_args()
    chance = random.Random(options.seed)
    print("| map | questions | understood | median, ms | 99th, ms | most, ms | a route, ms |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for name in options.maps:
        navigator = Navigator.open(map_file(name))
        routing, asking, understood = [], [], 0
        for trip in random_trips(RawMap(map_file(name)), options.trips, options.seed):
            start = time.perf_counter()
            route = navigator.route(*trip)
            routing.append(1000 * (time.perf_counter() - start))
            for question in QUESTIONS if route.streets else ():
                asked = question.format(chance.choice(route.streets))
                start = time.perf_counter()
                reply = answers.reply(route.tour, asked)
                understood += bool(reply.discourse.text) and reply.understood
                asking.append(1000 * (time.perf_counter() - start))
        print(
            f"| {name} | {len(asking):,} | {understood / len(asking):.1%} "
            f"| {statistics.median(asking):.1f} | {statistics.quantiles(asking, n=100)[-1]:.1f} "
            f"| {max(asking):.1f} | {statistics.median(routing):.1f} |"
        )


if __name__ == "__main__":
    main()

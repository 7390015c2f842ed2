"""A car that moves in time along the raw map's roads, steered by the orders that were heard."""

from __future__ import annotations

import random
from bisect import bisect_right
from dataclasses import replace
from itertools import pairwise
from math import inf

from benchmarks.blind_driver.driver import MISJUDGEMENT, SIGHT_M, Choice, Driver, first_convincing
from benchmarks.blind_driver.hearing import Order
from benchmarks.blind_driver.roads import SLIP_LANE_M
from benchmarks.blind_driver.stretch import Stretch
from benchmarks.live.listening import Heard
from benchmarks.raw_map import CLOSED, Point, Step, turn_angle

# Metres a second, by the road's rank from motorway down. Each driver differs by up to 15%.
_SPEEDS = (28.0, 20.0, 15.0, 13.5, 12.0, 9.5, 9.5, 9.5, 5.5)
_RAMP_MPS, _RING_MPS, _TURN_MPS = 14.0, 7.0, 4.5
_SPEEDING_UP, _BRAKING = 2.0, 3.0
_RED_LIGHTS, _RED_S = 0.3, (5, 30)
# "Here" and "then" are within sight, or this many seconds on.
_NEAR_M, _NEAR_S = 160.0, 14.0
# A numbered exit, or the end of the road, is watched for over this far.
_WATCHES_M = 1000.0
_LONGEST_TUNNEL_M = 6000.0
_ON_MAP_M = 400.0
_LOOKS_AHEAD_M = 120.0
_ONE_JUNCTION_M = 15.0
_RING_STEPS = 100


class Car:
    def __init__(self, driver: Driver, start: Point, order: Order, chance: random.Random) -> None:
        self._driver, self._roads, self._raw = driver, driver.roads, driver.roads.raw
        self._chance, self._pace = chance, chance.uniform(0.85, 1.15)
        place = self._raw.flat(start)
        # The steps that were driven and that are meant to be, and the metres at which each ends.
        self.steps = [driver.set_off(place, order)]
        self._ends = [abs(self._raw.at(self.steps[0].end) - place)]
        self.metres = self.speed = 0.0
        self._orders: list[Heard] = []
        # The first order's place in `steps`, once it has been found, and the end of its passage.
        self._acts_at: int | None = None
        self._settled = self._passage_end = 1
        # From here on, the driver looks out for the destination.
        self._slows_at_m = inf
        self._red: dict[int, float] = {}
        # How many orders are carried out before one is got wrong on purpose.
        self.errs_after: int | None = None
        self.erred = self.stuck = False

    @property
    def index(self) -> int:
        return min(bisect_right(self._ends, self.metres), len(self.steps) - 1)

    @property
    def step(self) -> Step:
        return self.steps[self.index]

    @property
    def point(self) -> Point:
        step = self.step
        left = (self._ends[self.index] - self.metres) / (self._raw.length(step) or 1.0)
        start, end = self._raw.points[step.start], self._raw.points[step.end]
        return end[0] + (start[0] - end[0]) * left, end[1] + (start[1] - end[1]) * left

    def steps_around(self, behind_m: float, ahead_m: float) -> list[Step]:
        first, last = (bisect_right(self._ends, self.metres + m) for m in (-behind_m, ahead_m))
        return self.steps[first : last + 1]

    def obey(self, orders: list[Heard], heard_at_m: float, *, add: bool) -> None:
        """Counts and distances run from `heard_at_m`, where the car was as they were said."""
        if orders and orders[0].order.action == "start":
            self._head(orders[0].order)
            orders = orders[1:]
        if add and self._orders:
            self._orders += orders
            return
        self._orders = list(orders)
        self._plan(heard_at_m)

    def advance(self, seconds: float) -> list[tuple[int, float]]:
        """The nodes that were reached, each with the share of the time at which it was."""
        self._extend(self.metres + _LOOKS_AHEAD_M)
        first, before_m = self.index, self.metres
        self.speed = min(self._wanted_mps(seconds), self.speed + _SPEEDING_UP * seconds)
        goal_m = self.metres + self.speed * seconds
        while self._acts_at is not None and self._ends[self._acts_at - 1] <= goal_m:
            self.metres = self._ends[self._acts_at - 1]
            self._act()
            self._extend(goal_m + 1)
        self.stuck = goal_m > self._ends[-1]
        self.metres = min(goal_m, self._ends[-1])
        return [
            (self.steps[at].end, (self._ends[at] - before_m) / (self.metres - before_m))
            for at in range(first, self.index)
        ]

    def _head(self, order: Order) -> None:
        """Told to go the other way, turn round at the next chance."""
        step = self.step
        opposed = abs(turn_angle(order.heading or 0.0, self._raw.bearing(step))) > 120
        if order.heading is not None and opposed and not self._roads.is_one_way(step):
            self._cut(self.index + 1)
            self._add(step.back)
            self._settled = len(self.steps)

    def _act(self) -> None:
        at, self._settled = self._acts_at or 1, self._passage_end
        arrival, right = self.steps[at - 1], self.steps[at]
        exits = self._roads.exits(arrival) if self.errs_after is not None else ()
        wrong = [step for step in exits if step != right and self._stays_on_map(step)]
        if self.errs_after is not None and self.errs_after <= 0 and wrong:
            self._cut(at)
            self._add(self._chance.choice(wrong))
            self._orders, self._settled, self.errs_after, self.erred = [], at + 1, None, True
        elif self.errs_after is not None:
            self.errs_after -= 1
        if self._orders:
            self._orders.pop(0).done = True
        self._plan(self._ends[self._settled - 1] - self._raw.length(self.steps[self._settled - 1]))

    def _stays_on_map(self, step: Step) -> bool:
        """No guide can help on a one-way road that runs off the edge of the extract."""
        spots = Stretch(self._roads, step, 0.0, (), _ON_MAP_M).spots
        return all(spot.arrival in self._raw.public_steps for spot in spots)

    def _plan(self, heard_at_m: float) -> None:
        """Keep what cannot be undone, and look for the first order's place from there."""
        keep = max(self._settled, self.index + 1)
        self._cut(keep)
        self._acts_at, self._slows_at_m = None, inf
        if not self._orders:
            return
        heard = self._orders[0]
        if heard.order.action == "stop":
            self._slows_at_m = heard_at_m + (1 - MISJUDGEMENT) * (heard.order.distance_m or 0.0)
            return
        measured = heard.order.count or heard.skip or heard.order.distance_m
        first = min(bisect_right(self._ends, heard_at_m), keep - 1) if measured else keep - 1
        first = max(first, self._settled - 1)
        from_m = heard_at_m if measured else self.metres
        from_m = max(from_m, self._ends[first] - self._raw.length(self.steps[first]))
        reach_m = max(_NEAR_M, self.speed * _NEAR_S, 300.0 * bool(measured))
        reach_m = max(reach_m, 2 * (heard.order.distance_m or 0.0))
        if heard.order.exit_number or heard.order.mark == "end":
            reach_m = max(reach_m, _WATCHES_M)
        if heard.after_tunnel:
            reach_m = _LONGEST_TUNNEL_M
        stretch = Stretch(self._roads, self.steps[first], self._ends[first] - from_m, (), reach_m)
        choice = self._choose(heard, stretch)
        if choice and (spot := stretch.spots.index(choice.spot)) >= keep - 1 - first:
            for each in stretch.spots[keep - first : spot + 1]:
                self._add(each.arrival)
            self._acts_at = len(self.steps)
            for step in choice.passage.steps:
                self._add(step)
            self._passage_end = len(self.steps)

    def _choose(self, heard: Heard, stretch: Stretch) -> Choice | None:
        feel = 1 + self._chance.uniform(-MISJUDGEMENT, MISJUDGEMENT)
        order = heard.order
        if not heard.final and order.mark not in ("namesake", "end"):
            order = replace(order, landmark="", mark="")
        portal_m = stretch.first_sight("tunnel") if heard.after_tunnel else 0.0
        choices = list(self._driver.choices(order, stretch, feel))
        choices = [
            choice for choice in choices if choice.spot.metres >= portal_m - 1 or not portal_m
        ]
        for choice in choices:
            if order.distance_m is None:
                choice.evidence["distance"] = 0.5 - (choice.spot.metres - portal_m) / 500
            if heard.brief:
                choice.evidence["name"] = 0.0
        if not heard.final:
            # Another prompt is expected, so only a sign or a rotary is acted on without it.
            choices = [c for c in choices if c.evidence["name"] > 2 or order.action == "rotary"]
        for _ in range(heard.skip):
            passed_m = min((c.spot.metres for c in choices), default=0.0) + _ONE_JUNCTION_M
            choices = [c for c in choices if c.spot.metres > passed_m]
        # Told to do it now, a driver takes what fits best, though the sign is not the one expected.
        at_hand = [c for c in choices if heard.final and c.spot.metres - portal_m < _NEAR_M + 60]
        choice = first_convincing(choices) or max(at_hand, key=lambda c: c.score, default=None)
        return choice and self._by_slip_lane(choice, choices)

    def _by_slip_lane(self, choice: Choice, choices: list[Choice]) -> Choice:
        """One who sees a slip lane lead to the street that is meant takes it, not the corner."""
        roads, last = self._roads, choice.passage.steps[-1]
        beyond = {spot.arrival for spot in Stretch(roads, last, 0.0, (), SIGHT_M).spots}
        for other in choices:
            first, short_m = other.passage.steps[0], choice.spot.metres - other.spot.metres
            lane = roads.is_one_way(first) and not roads.is_minor(first)
            lane = lane and first != other.spot.onward
            if lane and 0 <= short_m < SLIP_LANE_M / 2 and other.passage.steps[-1] in beyond:
                return other
        return choice

    def _wanted_mps(self, seconds: float) -> float:
        roads, first = self._roads, self.index
        to_slow_m = max(self._slows_at_m - self.metres, 0.0)
        wanted = min(self._limit(self.step), (_TURN_MPS**2 + _BRAKING * to_slow_m) ** 0.5)
        for at, (step, onward) in enumerate(pairwise(self.steps[first:]), first):
            left_m = self._ends[at] - self.metres
            if left_m > _LOOKS_AHEAD_M:
                break
            bend = abs(turn_angle(self._raw.bearing(step), self._raw.bearing(onward)))
            there = _TURN_MPS if bend > 55 else self._limit(onward)
            if roads.control(step) == "light" and self._is_red(at, left_m, seconds):
                there, left_m = 0.0, left_m - 8
            wanted = min(
                wanted,
                (there**2 + 2 * _BRAKING * 0.7 * max(left_m - self.speed * seconds / 2, 0)) ** 0.5,
            )
        return wanted

    def _is_red(self, at: int, left_m: float, seconds: float) -> bool:
        node = self.steps[at].end
        if node not in self._red:
            red = self._chance.random() < _RED_LIGHTS and left_m > 30
            self._red[node] = self._chance.uniform(*_RED_S) * red
        if left_m < 20:
            self._red[node] -= seconds
        return self._red[node] > 0

    def _limit(self, step: Step) -> float:
        roads = self._roads
        most = _RING_MPS if roads.is_ring(step) else _RAMP_MPS if roads.is_ramp(step) else 99.0
        return self._pace * min(_SPEEDS[roads.rank(step)], most)

    def _extend(self, to_m: float) -> None:
        """Go on by the obvious road, and turn round at a dead end."""
        while self._ends[-1] < to_m:
            last = self.steps[-1]
            onward = self._roads.obvious(last)
            if onward and self._roads.is_ring(onward) and onward in self.steps[-_RING_STEPS:]:
                # Nobody goes round and round.
                ways_out = [s for s in self._roads.exits(last) if not self._roads.is_ring(s)]
                onward = next(filter(self._roads.is_exit, ways_out), onward)
            if onward is None and self._raw.access(last.back) == CLOSED:
                return
            self._add(onward or last.back)

    def _add(self, step: Step) -> None:
        self.steps.append(step)
        self._ends.append(self._ends[-1] + (self._raw.length(step) or 0.01))

    def _cut(self, count: int) -> None:
        del self.steps[count:], self._ends[count:]

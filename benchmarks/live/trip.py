"""One trip in the closed loop, and the record that it is judged by."""

from __future__ import annotations

import random
import time
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from benchmarks.blind_driver.driver import Driver
from benchmarks.blind_driver.hearing import transcript
from benchmarks.blind_driver.verdict import ARRIVAL_M
from benchmarks.live.car import Car
from benchmarks.live.listening import Heard, heard_in, says_stay, still_due
from benchmarks.live.receiver import Receiver
from benchmarks.raw_map import Point, RawMap, foot
from benchmarks.trips import Trip, as_text
from directions import Guide, Navigator, Progress, Prompt

REACTION_S = 1.0
_REMEMBERED = 2
# From this far off the route's line the car has left it, and from this far it must be noticed.
_LEFT_M, _WELL_OFF_M, _NOTICE_S = 3.0, 50.0, 8.0
# A prompt that is given at under this speed must begin within so many metres of its act.
_TOWN_MPS, _TOWN_M = 20.0, 250.0
# An act within this long of a tunnel can only be told before the portal, however far off that is.
_DARK_S = 10.0
# Told that it has arrived, the driver looks this far back and ahead.
_LOOKS_M = (30.0, 60.0)


@dataclass
class Record:
    """Counts for the figures, and lines for reading what went wrong."""

    counts: Counter[str] = field(default_factory=Counter)
    words: list[int] = field(default_factory=list)
    quiet_updates_s: list[float] = field(default_factory=list)
    log: list[str] = field(default_factory=list)
    faults: set[str] = field(default_factory=set)


@dataclass
class _Sounding:
    ready_s: float
    began_m: float
    orders: list[Heard]
    add: bool
    # To stay on the road, whatever was said before.
    stay: bool


class Run:
    """The driver gets the start point and the prompts' words. The rest is for the judge."""

    def __init__(
        self, navigator: Navigator, driver: Driver, trip: Trip, seed: int, *, errs: bool = False
    ) -> None:
        self._driver, self._raw, self._trip = driver, driver.roads.raw, trip
        self._chance = random.Random(f"{seed} {trip} {errs}")
        self._receiver = Receiver(self._chance)
        self._guide: Guide = navigator.guide(trip[1], trip[0])
        self._errs = errs
        self._car: Car | None = None
        self._memory: list[list[Heard]] = []
        self._sounding: list[_Sounding] = []
        self._quiet_s, self._last = 0.0, ("", [])
        self.record = Record()
        self._watch = _RouteWatch(self._raw, self._guide, self.record)

    def drive(self) -> Record:
        counts = self.record.counts
        for time_s in range(round(3 * self._guide.route.duration_s) + 600):
            progress = self._update(time_s)
            if progress and progress.status == "arrived" and progress.prompts:
                counts["arrived"] = self._is_there()
                break
            self._move(time_s)
            if self._car and self._car.stuck:
                break
        counts["trips"], counts["erred"] = 1, bool(self._car and self._car.erred)
        counts["straight there"] = counts["arrived"] and not counts["left"]
        counts["uncorrected"] = counts["arrived"] and not counts["new routes"]
        if not counts["straight there"]:
            self.record.faults.add("strayed" if counts["arrived"] else "lost")
        return self.record

    def _update(self, time_s: int) -> Progress | None:
        car, raw = self._car, self._raw
        point, speed = (car.point, car.speed) if car else (self._trip[0], 0.0)
        covered = bool(car) and raw.tags(car.step).get("tunnel", "no") != "no"
        heading = raw.bearing(car.step) if car else 0.0
        self._watch.car_at(point, time_s)
        if covered:
            self._watch.covered_s = time_s
        fix = self._receiver.fix(point, time_s, speed, heading, covered=covered)
        if fix is None:
            if not self.record.log[-1].endswith("no fix"):
                self.record.log.append(f"{time_s:4} no fix")
            return None
        began = time.perf_counter()
        progress = self._guide.update(*fix)
        if not progress.prompts:
            self.record.quiet_updates_s.append(time.perf_counter() - began)
        self._watch.guide_said(progress, time_s, car.metres if car else 0.0, speed)
        for prompt in progress.prompts:
            where = f"{as_text([point])} {speed:2.0f} m/s, {progress.to_next_m:4.0f} m"
            self.record.log.append(f"{time_s:4} {where} {prompt.kind} {prompt.acts}: {prompt}")
            self._hear(prompt, time_s)
        return progress

    def _hear(self, prompt: Prompt, time_s: int) -> None:
        sentences = transcript(prompt.to_dict()["phrases"])
        self.record.words.append(len(" ".join(sentences).split()))
        if time_s < self._quiet_s or self._last[0] == prompt.text:
            self.record.counts["overlaps or repeats"] += 1
            self.record.faults.add("repeat")
            self.record.log.append(f"{time_s:4} FAULT: an overlap or a repeat")
        self._quiet_s, self._last = time_s + prompt.duration_s, (prompt.text, prompt.acts)
        earlier = [heard for orders in reversed(self._memory) for heard in orders]
        orders, add = heard_in(sentences, earlier)
        self._memory = [*self._memory, orders][1 - _REMEMBERED :]
        orders = [*orders, *still_due(orders, earlier)] if orders and not add else orders
        began_m = self._car.metres + self._car.speed * REACTION_S if self._car else 0.0
        stay = says_stay(sentences)
        self._sounding.append(_Sounding(self._quiet_s + REACTION_S, began_m, orders, add, stay))

    def _move(self, time_s: float) -> None:
        """One second, in which a prompt may take effect."""
        end_s = time_s + 1
        while self._sounding and self._sounding[0].ready_s < end_s:
            heard = self._sounding.pop(0)
            self._advance(time_s, heard.ready_s)
            time_s = max(time_s, heard.ready_s)
            if self._car is None:
                first = heard.orders[0].order
                self._car = Car(self._driver, self._trip[0], first, self._chance)
                # From inside a roundabout, the way out is still to be taken.
                del heard.orders[: first.action != "rotary"]
                if self._errs:
                    self._car.errs_after = self._chance.randrange(self._watch.turns)
            if heard.orders or heard.stay:
                self._car.obey(heard.orders, heard.began_m, add=heard.add)
        self._advance(time_s, end_s)

    def _advance(self, from_s: float, to_s: float) -> None:
        if self._car and to_s > from_s:
            before_m = self._car.metres
            for node, share in self._car.advance(to_s - from_s):
                metres = before_m + share * (self._car.metres - before_m)
                self._watch.reached(
                    self._raw.points[node], from_s + share * (to_s - from_s), metres
                )

    def _is_there(self) -> bool:
        raw, place = self._raw, self._raw.flat(self._trip[1])
        if self._car is None:
            return abs(place - raw.flat(self._trip[0])) <= _LOOKS_M[1]
        return (
            any(
                abs(foot(place, raw.at(step.start), raw.at(step.end)) - place) <= ARRIVAL_M
                for step in self._car.steps_around(*_LOOKS_M)
            )
            and abs(place - raw.flat(self._car.point)) <= _LOOKS_M[1]
        )


class _RouteWatch:
    """Holds the car's true place against the guide's route."""

    def __init__(self, raw: RawMap, guide: Guide, record: Record) -> None:
        self._raw, self._guide, self._record = raw, guide, record
        self._take_route()
        self._joined = True
        # When the car was last in a tunnel.
        self.covered_s = -np.inf

    def _take_route(self) -> None:
        route = self._guide.route.to_dict()
        line = [self._raw.flat((lat, lon)) for lon, lat in route["geometry"]["coordinates"]]
        self._starts, self._spans = np.array(line[:-1]), np.diff(line) + 1e-9
        self._acts = [self._raw.flat(act["location"][::-1]) for act in route["acts"][:-1]]
        self.turns = max(len(self._acts) - 1, 1)
        self._next = 1
        # For each act, its last prompt's end, and the metres driven and the speed at its start.
        self._told: dict[int, tuple[float, float, float]] = {}
        self._joined = self._left = self._noticed = False
        self._off_since_s: float | None = None

    def car_at(self, point: Point, time_s: float) -> None:
        place = self._raw.flat(point)
        shares = ((place - self._starts) / self._spans).real.clip(0, 1)
        gaps = abs(self._starts + shares * self._spans - place)
        away_m = gaps.min()
        if self._next == len(self._acts) and shares[-1] == 1 and gaps[-1] == away_m:
            # Past the end, which is no wrong turn. Whether it is too far is judged on arrival.
            return
        # A new route may begin a few metres ahead of the car.
        self._joined = self._joined or away_m < _LEFT_M
        if not self._left and away_m > (_LEFT_M if self._joined else _WELL_OFF_M):
            self._left = True
            self._record.counts["left"] += 1
            self._record.log.append(f"{time_s:4} {as_text([point])} left the route")
        if away_m >= _WELL_OFF_M and self._off_since_s is None:
            self._off_since_s = time_s
        late = self._off_since_s is not None and time_s > self._off_since_s + _NOTICE_S
        if late and not self._noticed:
            self._noticed = True
            self._record.counts["wrong turns"] += 1
            self._record.faults.add("unnoticed")
            self._record.log.append(f"{time_s:4} FAULT: not noticed")

    def guide_said(self, progress: Progress, time_s: float, metres: float, speed: float) -> None:
        counts = self._record.counts
        if (
            self._left
            and not self._noticed
            and (progress.rerouted or progress.status == "off-route")
        ):
            self._noticed = True
            counts.update(["wrong turns", "noticed"])
        if progress.rerouted:
            counts["new routes"] += 1
            if not counts["left"]:
                counts["needless routes"] += 1
                self._record.faults.add("needless")
                self._record.log.append(f"{time_s:4} FAULT: a needless new route")
            self._take_route()
        for prompt in progress.prompts:
            self._told |= dict.fromkeys(prompt.acts, (time_s + prompt.duration_s, metres, speed))

    def reached(self, point: Point, time_s: float, metres: float) -> None:
        place = self._raw.flat(point)
        while not self._left and self._next < len(self._acts):
            if abs(self._acts[self._next] - place) > 0.5:
                break
            ends_s, began_m, speed = self._told.get(self._next, (np.inf, 0.0, 0.0))
            near = metres - began_m <= _TOWN_M or speed > _TOWN_MPS
            in_time, in_the_open = ends_s <= time_s and near, time_s - self.covered_s > _DARK_S
            self._record.counts["acts"] += 1
            self._record.counts["acts in time"] += in_time
            self._record.counts["open acts"] += in_the_open
            self._record.counts["open acts in time"] += in_time and in_the_open
            if not in_time and in_the_open:
                self._record.faults.add("late" if near or ends_s > time_s else "early")
                self._record.log.append(f"{time_s:4.0f} act {self._next} was not told in time")
            self._next += 1

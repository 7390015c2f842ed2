"""A walker on the raw map's streets and paths, steered by the moves that were heard."""

from __future__ import annotations

import cmath
import heapq
import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from benchmarks.blind_driver.names import likeness
from benchmarks.live.moves import Move
from benchmarks.raw_map import CLOSED, ROADS, Point, Step, bearing, is_ring, turn_angle
from benchmarks.raw_paths import RawWalks

# A walker takes in the ways over this distance, and has a sense of direction from the last few.
_VIEW_M, _COURSE_M = 18.0, 15.0
# The place of a move is looked for this far ahead, and this far back.
_AHEAD_M, _BACK_M = 35.0, 10.0
# Where "here" is likeliest to be, from where it was heard.
_HERE_M = 6.0
# Where no way that joins ours fits a move so well, one that begins this near is taken.
_CONVINCING, _ASIDE_M = 0.4, 18.0
_RING_STEPS = 100

Path = tuple[Step, ...]


class Walker:
    """It keeps its direction and its street until it is told otherwise."""

    def __init__(self, paths: Paths, start: Point, speed_mps: float) -> None:
        raw, step = paths.raw, paths.step_under(start)
        self._paths, self._raw, self.speed = paths, raw, speed_mps
        # The steps that are meant to be walked, from the one under foot, and those behind.
        self._plan: list[Step] = [step]
        self._behind: list[Step] = []
        self._done_m = abs(raw.flat(start) - raw.at(step.start))

    @property
    def step(self) -> Step:
        return self._plan[0]

    @property
    def point(self) -> Point:
        share = self._done_m / (self._raw.length(self.step) or 1.0)
        start, end = self._raw.points[self.step.start], self._raw.points[self.step.end]
        return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share

    def advance(self, seconds: float) -> None:
        self._done_m += self.speed * seconds
        while self._done_m > self._raw.length(self.step):
            if len(self._plan) == 1:
                self._plan.append(self._onward([*self._behind, self.step]))
            self._done_m -= self._raw.length(self.step)
            self._behind = [*self._behind[-20:], self._plan.pop(0)]

    def obey(self, moves: Sequence[Move], *, add: bool) -> None:
        """With `add`, they follow the moves that are not yet done."""
        if not add:
            del self._plan[1:]
        for place, move in enumerate(self._on_this_way(moves)):
            first = not (place or add)
            if move.action == "head":
                self._head(move)
            elif move.action == "cross":
                self._cross(move)
            elif move.action == "change sides":
                self._change_sides()
            elif move.action == "go round":
                self._go_round(move, first=first)
            elif abs(move.degrees) == 180 and first and move.distance_m is None:
                self._turn_round()
            else:
                self._turn(move, first=first)

    def _on_this_way(self, moves: Sequence[Move]) -> list[Move]:
        """A street that is drawn as one line has no sides: to cross it is only to turn twice."""
        tags = self._raw.tags(self._plan[-1])
        if tags.get("highway") not in ROADS:
            return list(moves)
        left: list[Move] = []
        turned = False
        for move in moves:
            ours = move.name == "the street" or likeness([move.name], [tags.get("name", "")])
            if move.action == "cross" and ours and left and abs(left[-1].degrees) == 90:
                turned = True
            elif turned and move.action == "turn":
                degrees = (left[-1].degrees + move.degrees + 180) % 360 - 180
                left[-1], turned = (
                    move._replace(degrees=degrees, distance_m=left[-1].distance_m),
                    False,
                )
            elif move.action != "change sides":
                left.append(move)
        return left

    def _change_sides(self) -> None:
        """Over the nearest crossing of the street alongside, and on the same way."""
        for _, path in self._spots(_AHEAD_M):
            course = self._course([*self._behind, *path])
            for degrees in (90, -90):
                fit, across = self._best(path[-1], course + degrees, Move("turn", name="the path"))
                if fit > 0.3 and any(map(self._meets_road, across)):
                    met = next(n for n, step in enumerate(across, 1) if self._meets_road(step))
                    self._plan = [*path, *across[: met + 1]]
                    off_by = turn_angle(self._course([*self._behind, *self._plan]), course)
                    self._turn(Move("turn", off_by), first=False)
                    return

    def _go_round(self, move: Move, *, first: bool) -> None:
        """Keep to the ring until the streets that were told have been passed."""
        raw = self._raw
        spots = (path for _, path in self._spots(_AHEAD_M + (move.distance_m or 0.0)))
        path = next((path for path in spots if any(map(self._is_ring, self._arms(path[-1])))), None)
        if path is None:
            self._turn(move._replace(action="turn"), first=first)
            return
        heading, passed = self._course([*self._behind, *path]) + move.degrees, 0
        for _ in range(_RING_STEPS):
            ring = [arm for arm in self._arms(path[-1]) if self._is_ring(arm)]
            if not ring:
                break
            path = [*path, min(ring, key=lambda arm: abs(turn_angle(heading, raw.bearing(arm))))]
            heading = raw.bearing(path[-1])
            ways_out = [arm for arm in self._arms(path[-1]) if not self._is_ring(arm)]
            streets = [a for a in ways_out if raw.tags(a).get("highway") in ROADS - {"service"}]
            lanes = [a for a in ways_out if raw.tags(a).get("highway") == "service"]
            if lanes and move.name.startswith("a service road") and passed >= move.passed:
                path.append(lanes[0])
                break
            if passed + len(streets) > move.passed:
                signs = [[raw.tags(a).get(key, "") for key in ("name", "ref")] for a in streets]
                named = [
                    a for a, on in zip(streets, signs, strict=True) if likeness([move.name], on)
                ]
                path.append((named or streets[move.passed - passed :])[0])
                break
            passed += len(streets)
        self._plan = path

    def _is_ring(self, step: Step) -> bool:
        nodes, tags = self._raw.ways[step.way].nodes, self._raw.tags(step)
        return is_ring(tags) or (nodes[0] == nodes[-1] and tags.get("highway") in ROADS)

    def _turn_round(self) -> None:
        self._done_m = self._raw.length(self.step) - self._done_m
        self._plan, self._behind = [self.step.back], []

    def _head(self, move: Move) -> None:
        """Set off the way that was said, along the best of the ways at hand."""
        raw = self._raw
        if len(self._plan) > 1:
            self._plan += self._best(self._plan[-1], move.degrees, move)[1][:1]
            return
        ways = []
        for step, done_m in self._both_ways():
            left_m = raw.length(step) - done_m
            along = math.cos(math.radians(turn_angle(move.degrees, raw.bearing(step))))
            fit, path = self._best(step, move.degrees, move) if left_m < _VIEW_M else (along, ())
            share = min(left_m / _VIEW_M, 1.0)
            ways.append((share * along + (1 - share) * fit, step, done_m, path))
        _, step, self._done_m, path = max(ways)
        self._plan, self._behind = [step, *path], []

    def _both_ways(self) -> Iterator[tuple[Step, float]]:
        yield self.step, self._done_m
        yield self.step.back, self._raw.length(self.step) - self._done_m

    def _cross(self, move: Move) -> None:
        """Go on as far as a road, if one comes soon."""
        # The way round a corner may have led over the road already.
        if len(self._plan) > 1 and any(map(self._meets_road, self._plan[1:][-2:])):
            return
        for _, path in self._spots(_AHEAD_M + (move.distance_m or 0.0)):
            if self._meets_road(path[-1]) and (len(path) > len(self._plan) or len(path) == 1):
                self._plan = path
                return

    def _meets_road(self, step: Step) -> bool:
        others = (arm for arm in self._raw.steps[step.end] if arm.way != step.way)
        return any(self._raw.tags(arm).get("highway") in ROADS for arm in others)

    def _turn(self, move: Move, *, first: bool) -> None:
        raw, said_m = self._raw, move.distance_m
        expected_m = said_m or (_HERE_M if first else 0.0)
        choices = []
        spots = list(self._spots(_AHEAD_M + 1.5 * (said_m or 0.0)))
        for metres, path in spots:
            fit, onward = self._fit([*self._behind, *path], move)
            choices.append((fit - abs(metres - expected_m) / (40 + expected_m), path, onward))
        # The turning may lie a few paces back.
        if first and self._behind and self._done_m < _BACK_M:
            fit, onward = self._fit(self._behind, move)
            if onward and onward[0] != self.step:
                choices.append((fit - (self._done_m + expected_m) / 30, [self.step.back], onward))
        if max(choice[0] for choice in choices) < _CONVINCING:
            choices += self._aside(move, spots, expected_m)
        _, path, onward = max(choices, key=lambda choice: choice[0])
        if path[0] != self.step:
            self._turn_round()
        # The move is over once the new way has been entered.
        metres = accumulate(map(raw.length, onward), initial=0.0)
        self._plan = [*path, *(s for s, m in zip(onward, metres, strict=False) if m < _VIEW_M / 3)]

    def _aside(
        self, move: Move, spots: Sequence[tuple[float, list[Step]]], expected_m: float
    ) -> Iterator[tuple[float, list[Step], Path]]:
        """Ways that begin a few paces from ours, though the map does not join the two."""
        raw, here = self._raw, self._raw.flat(self.point)
        heading = self._course([*self._behind, *self._plan]) + move.degrees
        origin = here if len(self._plan) == 1 else raw.at(self._plan[-1].end)
        for node in self._paths.junctions_near(origin, _ASIDE_M + expected_m):
            _, path = min(spots, key=lambda spot: abs(raw.at(spot[1][-1].end) - raw.at(node)))
            if node != path[-1].end and abs(raw.at(path[-1].end) - raw.at(node)) < _ASIDE_M:
                across = Step(path[-1].end, node, path[-1].way, True)
                fit, onward = self._best(across, heading, move)
                yield fit - 0.2 - abs(raw.at(node) - origin) / 60, [*path, across], onward

    def _fit(self, walked: Sequence[Step], move: Move) -> tuple[float, Path]:
        """How well a move can be made at the end of some steps, and the way that it leads."""
        fit, onward = self._best(walked[-1], self._course(walked) + move.degrees, move)
        return fit - 0.15 * (len(self._raw.steps[walked[-1].end]) < 3), onward

    def _spots(self, reach_m: float) -> Iterator[tuple[float, list[Step]]]:
        """The nodes ahead, from the plan's end on, each with its distance and the steps to it."""
        path = list(self._plan)
        metres = self._raw.length(self.step) - self._done_m if len(path) == 1 else 0.0
        if len(path) > 1:
            metres = self._raw.length(path[-1])
        yield metres, path
        while metres < reach_m:
            path = [*path, self._onward([*self._behind, *path])]
            metres += self._raw.length(path[-1]) or 0.01
            yield metres, path

    def _course(self, walked: Sequence[Step]) -> float:
        raw, metres = self._raw, 0.0
        for step in reversed(walked):
            metres += raw.length(step)
            if metres >= _COURSE_M:
                break
        # Back along that step only as far as the walker's memory goes.
        start, end = raw.at(step.start), raw.at(step.end)
        start += (end - start) * max(metres - _COURSE_M, 0.0) / (raw.length(step) or 1.0)
        return bearing(raw.at(walked[-1].end) - start)

    def _onward(self, walked: Sequence[Step]) -> Step:
        last = walked[-1]
        arms = list(self._arms(last))
        if len(arms) > 1:
            name = self._raw.tags(last).get("name", "")
            arms = list(self._best(last, self._course(walked), None, name)[1])
        return arms[0] if arms else last.back

    def _arms(self, arrival: Step) -> Iterator[Step]:
        raw = self._raw
        if raw.node_access(arrival.end) != CLOSED:
            arms = raw.steps[arrival.end]
            yield from (a for a in arms if a.end != arrival.start and raw.access(a) != CLOSED)

    def _best(
        self, arrival: Step, heading: float, move: Move | None, street: str = ""
    ) -> tuple[float, Path]:
        """Of the ways in view from a node, the one that leads best in a direction; 1 is perfect."""
        raw, origin = self._raw, self._raw.at(arrival.end)
        unit = cmath.rect(1, math.radians(90 - heading))
        best: tuple[float, Path] = (-9.0, ())
        queue: list[tuple[float, Path]] = [(0.0, (arm,)) for arm in self._arms(arrival)]
        seen = {arrival.end}
        while queue:
            before_m, path = heapq.heappop(queue)
            step, length_m = path[-1], raw.length(path[-1])
            if step.end in seen:
                continue
            seen.add(step.end)
            arms = list(self._arms(step)) if before_m + length_m < _VIEW_M else []
            for arm in arms:
                heapq.heappush(queue, (before_m + length_m, (*path, arm)))
            if not arms:
                share = min((_VIEW_M - before_m) / (length_m or 1.0), 1.0)
                end = raw.at(step.start) + share * (raw.at(step.end) - raw.at(step.start))
                gone = (end - origin) / unit / _VIEW_M
                fit = gone.real - abs(gone.imag) / 2 + self._looks(arrival, path, move, street)
                best = max(best, (fit, path))
        return best

    def _looks(self, arrival: Step, path: Path, move: Move | None, street: str) -> float:
        """What the signs, and the kind of way, say for a path."""
        raw = self._raw
        before, tags = raw.tags(arrival), raw.tags(path[-1])
        steps = any(raw.tags(step).get("highway") == "steps" for step in path[:4])
        on_road = [each.get("highway") in ROADS for each in (before, tags)]
        # Nobody leaves a sidewalk for the middle of the road, or takes steps, unasked.
        looks = -0.4 * (on_road[1] and not on_road[0] and before.get("footway") is not None)
        if move is None:
            same = (street and tags.get("name") == street) or path[0].way == arrival.way
            return looks + 0.6 * bool(same) - 0.3 * (on_road[0] != on_road[1]) - 0.5 * steps
        looks += 0.8 * steps if move.steps else -0.2 * steps
        if move.name.startswith(("the path", "the sidewalk")):
            return looks - 0.5 * on_road[1]
        named = move.name and "name" in tags
        return looks + (
            0.0 if not named else 0.3 if likeness([move.name], [tags["name"]]) else -0.4
        )


class Paths:
    """A raw map in which the step under a point can be found."""

    def __init__(self, raw: RawWalks) -> None:
        self.raw, self._steps = raw, sorted(s for s in raw.public_steps if raw.length(s))
        self._starts = np.array([raw.at(step.start) for step in self._steps])
        self._spans = np.array([raw.at(step.end) for step in self._steps]) - self._starts

    def junctions_near(self, place: complex, metres: float) -> set[int]:
        near = (self._steps[i].start for i in np.flatnonzero(abs(self._starts - place) < metres))
        return {node for node in near if len(self.raw.steps[node]) > 2}

    def step_under(self, point: Point) -> Step:
        offsets = self.raw.flat(point) - self._starts
        gaps = abs((offsets / self._spans).real.clip(0, 1) * self._spans - offsets)
        return self._steps[gaps.argmin()]

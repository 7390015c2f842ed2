"""A route laid out in metres from its start, for following it."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from itertools import accumulate, groupby, pairwise
from math import cos, hypot, inf, radians
from typing import NamedTuple

from describer.tour import SHARP, SIDES, Act, ActType, Direction, Road, RoadKind, RoadSpan, Tour
from directions.geo import METRES_PER_DEGREE, Point, bearing, distance_m
from directions.guidance.common import ONE_TURNING_M
from directions.live.roadside import SideRoad, Span, roadside
from directions.planner import RouteSource, chosen_route
from directions.route import Route
from directions.routing.modes import profile_for
from directions.routing.snapping import Waypoint

# Side roads this close together are one turning, and one this close to an act is part of it.
_ONE_OPENING_M = 12.0
# A road that leaves at a wider angle is not taken for a fork, or for one that bears off.
_BRANCH_DEGREES, _BEHIND_DEGREES = 60.0, 155.0
# A receiver rides out a shorter tunnel.
_SHORT_TUNNEL_M = 60.0
# A link just past a junction may still carry the name of the street crossed.
_CONNECTOR_M = 30.0
# A router's distances differ a little from ours, so an act is looked for this far around.
_ROUTER_ERROR_M = 30.0
_UNMISTAKABLE = (ActType.START, ActType.STOP, ActType.ROTARY, ActType.MERGE, ActType.FERRY)


class Itinerary(NamedTuple):
    """All that is needed to find a route again."""

    waypoints: tuple[Waypoint, ...]
    avoid: tuple[str, ...] = ()
    depart: datetime | None = None
    units: str | None = None
    choice: int = 1
    mode: str = "car"
    # Of the voice that will speak, since prompts are timed by their length.
    rate: float = 1.0
    # The via points that were reached on earlier routes of this trip.
    stops_made: int = 0


class Projection(NamedTuple):
    """The point of a segment of the route that is nearest to some position."""

    along_m: float
    away_m: float
    bearing: float


class Course:
    """It is not changed once it is made, so threads and trips may share it."""

    def __init__(self, route: Route, rate: float = 1.0, stops_made: int = 0) -> None:
        self.route, self.tour, self.acts = route, route.tour, route.tour.acts
        self.rate, self.stops_made = rate, stops_made
        self.timing = profile_for(self.tour.travel.mode).timing
        points = [(lon, lat) for (lon, lat), _ in groupby(route.line.tolist())]
        self._points: list[Point] = points if len(points) > 1 else points * 2
        segments = list(pairwise(self._points))
        self._metres = list(accumulate((distance_m(*ends) for ends in segments), initial=0.0))
        self._bearings = [bearing(*ends) for ends in segments]
        self.length_m = self._metres[-1]
        # Where each act begins, and where its rotary, slip lane or U-turn is left.
        self.act_m = list(self._act_places())
        self.out_m = [at + act.within_m for at, act in zip(self.act_m, self.acts, strict=True)]
        side_roads, tunnels = roadside(route)
        beside = [self._on_its_side(index, side_roads) for index in range(len(self.acts))]
        # For each act, the turnings since the act before that could be mistaken for it, and the
        # place from which every hearer would count them alike.
        self.turnings = [_turnings(roads) for roads in beside]
        self.countable_m = [self._countable_m(index, roads) for index, roads in enumerate(beside)]
        self.tunnels: list[Span] = [
            span for span in tunnels if span.to_m - span.from_m > _SHORT_TUNNEL_M
        ]
        # How long each act takes to say, by its index and whether it is known: see `schedule`.
        self.spoken_s: dict[tuple[int, bool], float] = {}

    @classmethod
    def of(cls, planner: RouteSource, itinerary: Itinerary) -> Course:
        waypoints, avoid, depart, units, choice, mode, rate, stops_made = itinerary
        route = chosen_route(planner, waypoints, avoid, depart, units, choice, mode)
        return cls(route, rate, stops_made)

    def projections(self, point: Point, from_m: float, to_m: float) -> Iterator[Projection]:
        """One for each segment that lies in part between two places."""
        east = cos(radians(point[1])) * METRES_PER_DEGREE
        for row in self._rows(from_m, to_m):
            (lon, lat), (next_lon, next_lat) = self._points[row : row + 2]
            x, y = (point[0] - lon) * east, (point[1] - lat) * METRES_PER_DEGREE
            run_x, run_y = (next_lon - lon) * east, (next_lat - lat) * METRES_PER_DEGREE
            share = min(max((x * run_x + y * run_y) / (run_x**2 + run_y**2 or 1.0), 0.0), 1.0)
            start, end = self._metres[row : row + 2]
            away_m = hypot(x - share * run_x, y - share * run_y)
            yield Projection(start + share * (end - start), away_m, self._bearings[row])

    def bearings(self, from_m: float, to_m: float) -> list[float]:
        rows = self._rows(from_m, to_m)
        return self._bearings[rows.start : rows.stop]

    def point_at(self, along_m: float) -> Point:
        row = self._rows(along_m, along_m).start
        (lon, lat), (next_lon, next_lat) = self._points[row : row + 2]
        start, end = self._metres[row : row + 2]
        share = min(max((along_m - start) / (end - start or 1.0), 0.0), 1.0)
        return round(lon + (next_lon - lon) * share, 7), round(lat + (next_lat - lat) * share, 7)

    def next_act(self, along_m: float) -> int:
        """The index of the first act that is not behind a place; at the end, the last."""
        return min(max(bisect_left(self.act_m, along_m), 1), len(self.acts) - 1)

    def usual_mps(self, index: int) -> float:
        """The speed that the map expects on the way to an act."""
        before = self.acts[index - 1]
        return before.distance_m / (before.duration_s or 1.0)

    def remaining_s(self, along_m: float) -> float:
        index = self.next_act(along_m)
        ahead_s = max(self.act_m[index] - along_m, 0.0) / (self.usual_mps(index) or 1.0)
        return ahead_s + sum(act.duration_s for act in self.acts[index:])

    def start_at(self, along_m: float, index: int) -> Act:
        """A start act for one who is at a place on the way to the act `index`."""
        before, left_m = self.acts[index - 1], max(self.act_m[index] - along_m, 0.0)
        if index == 1 and along_m < _CONNECTOR_M:
            return before._replace(distance_m=left_m, within_m=max(before.within_m - along_m, 0))
        here = self.point_at(along_m)
        return Act(
            ActType.START,
            road=self._road_at(along_m, index),
            location=here,
            distance_m=left_m,
            duration_s=left_m / (self.usual_mps(index) or 1.0),
            heading=self.bearings(along_m, along_m)[0],
        )

    def rest(self, along_m: float) -> Tour:
        """What is left of the tour. Cues that are behind, or counted from behind, are left out."""
        index = self.next_act(along_m)
        if along_m >= self.length_m:
            return replace(self.tour, acts=self.acts[-1:], road_spans=())
        gone_m = along_m - self.out_m[index - 1]
        coming = self.acts[index]
        if gone_m > _ONE_OPENING_M:
            cues = (cue for cue in coming.cues if cue.distance_m > gone_m)
            coming = coming._replace(
                cues=tuple(
                    cue._replace(count=None, since=None, distance_m=cue.distance_m - gone_m)
                    for cue in cues
                )
            )
        spans = (
            RoadSpan(road, max(from_m - along_m, 0.0), to_m - along_m)
            for road, from_m, to_m in self.tour.road_spans
            if to_m > along_m
        )
        acts = (self.start_at(along_m, index), coming, *self.acts[index + 1 :])
        return replace(self.tour, acts=acts, road_spans=tuple(spans))

    def _rows(self, from_m: float, to_m: float) -> range:
        last = len(self._bearings) - 1
        first = min(max(bisect_right(self._metres, from_m) - 1, 0), last)
        return range(first, min(max(bisect_left(self._metres, to_m) - 1, first), last) + 1)

    def _act_places(self) -> Iterator[float]:
        at_m = 0.0
        yield at_m
        for before, act in pairwise(self.acts[:-1]):
            floor_m, at_m = at_m, at_m + before.distance_m
            reach_m = _ROUTER_ERROR_M + before.distance_m / 100
            near = self.projections(act.location, at_m - reach_m, at_m + reach_m)
            misfits = ((away + abs(along - at_m) / 10, along) for along, away, _ in near)
            at_m = max(min(misfits)[1], floor_m)
            yield at_m
        if len(self.acts) > 1:
            yield self.length_m

    def _road_at(self, along_m: float, index: int) -> Road:
        entered = self.acts[index - 1].road
        if along_m < self.out_m[index - 1] + _CONNECTOR_M:
            return entered
        approach = self.acts[index].approach or entered
        for road, from_m, to_m in self.tour.road_spans:
            if from_m <= along_m < to_m:
                # An act's own road has the number that the trip follows.
                return next((own for own in (entered, approach) if own.name == road.name), road)
        unnamed = self.tour.road_spans and entered.name
        return entered if not unnamed and entered.kind is approach.kind else Road()

    def _on_its_side(self, index: int, side_roads: list[SideRoad]) -> list[SideRoad]:
        """The side roads on the way to an act that look like its own."""
        act = self.acts[index]
        side = act.direction and act.direction.side
        if act.type is ActType.U_TURN:
            side = Direction.RIGHT if self.tour.locale.drives_on_left else Direction.LEFT
        if act.type in _UNMISTAKABLE or side not in SIDES or (act.walk and act.walk.crossings):
            return []
        sign = 1 if side is Direction.RIGHT else -1
        widest = _BRANCH_DEGREES if act.type in (ActType.FORK, ActType.EXIT) else _BEHIND_DEGREES
        first = bisect_right(side_roads, (self.out_m[index - 1] + 1,))
        last = bisect_left(side_roads, (self.act_m[index] - _ONE_OPENING_M,))
        return [
            road
            for road in side_roads[first:last]
            if 0 < sign * road.angle < widest
            and (act.road.kind is RoadKind.SERVICE or not road.minor)
        ]

    def _countable_m(self, index: int, beside: list[SideRoad]) -> float:
        act = self.acts[index]
        by_ramp = act.type in (ActType.ENTER, ActType.EXIT)
        turns = act.type is ActType.TURN and act.direction in (*SIDES, *SHARP)
        if self.tour.travel.on_foot or not (by_ramp or turns or act.type is ActType.U_TURN):
            return inf
        next_m = self.act_m[index]
        for road in reversed(beside):
            # Some hearers would count these as one, and some as two.
            crowded = _ONE_OPENING_M <= next_m - road.at_m <= ONE_TURNING_M
            if crowded or road.minor or not road.enterable or road.ramp != by_ramp:
                return road.at_m
            next_m = road.at_m
        return 0.0


def _turnings(beside: list[SideRoad]) -> list[float]:
    places = [road.at_m for road in beside if road.enterable]
    return [at for at, after in pairwise([*places, inf]) if after - at >= _ONE_OPENING_M]

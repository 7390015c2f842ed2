"""A new route from where the hearer is, and what became of the old one."""

from __future__ import annotations

from contextlib import suppress
from math import inf
from typing import NamedTuple

from describer.messages import Deviation, Mistake
from describer.tour import ActType
from directions.errors import NoRoute
from directions.geo import Point, distance_m, turn_angle
from directions.live.course import Course, Itinerary
from directions.live.matching import Match
from directions.live.roadside import further_on
from directions.places.place import Place
from directions.planner import RouteSource
from directions.routing.alternatives import MAX_ROUTES
from directions.routing.snapping import Waypoint

_HEADING_DEGREES = 50.0
# Time to hear a correction and act on it, and to hear only its shortest form.
_TO_HEAR_S, _TO_HEAR_BRIEFLY_S = 8.0, 5.5
# No prompt can end sooner than this.
_TOO_SOON_S = 2.5
# The most that is given up for time to hear in full, or for a route with no second U-turn.
_WORTH_S = 90.0
# A walker is turned round to save this much. With less, the fixes' error turns one to and fro.
_WORTH_TURNING_M = 40.0
# How often a walker is sent back to one turning.
_TRIES = 2
# A hearer who passes up one correction after another may know better. Each is then this much
# farther off than the last, up to a limit.
_RESPITE_S, _LONGEST_RESPITE_S = 30.0, 120.0
# Roads that part slowly fit the fixes for this long after the act.
_PARTING_M = 200.0
_AT_ACT_M, _TOO_EARLY_M = 25.0, 200.0


class Planned(NamedTuple):
    itinerary: Itinerary
    course: Course


def plan_from(
    planner: RouteSource,
    goals: Itinerary,
    start: Waypoint,
    speed_mps: float,
    passed_up: int = 0,
) -> Planned:
    """`goals` lacks its origin. A route with a heading leaves time to hear its first act.

    `passed_up` counts the corrections in a row that the hearer has not followed.
    """
    direct = _planned(planner, goals, start)
    course = direct.course
    if start.bearing and course.tour.travel.on_foot:
        # The heading has told which path the walker is on, who can turn round on the spot.
        free = _planned(planner, goals, on_road(course.point_at(0), None, _AT_ACT_M))
        best = free if free.course.length_m < course.length_m - _WORTH_TURNING_M else direct
        return _without_first_turn(planner, goals, best) if passed_up >= _TRIES else best
    if start.bearing is None or len(course.acts) < 3:
        return direct
    first_m = course.act_m[1]
    respite_s = min(_RESPITE_S * max(passed_up - 1, 0), _LONGEST_RESPITE_S)
    needed_m = speed_mps * max(_TO_HEAR_S, respite_s)
    if passed_up and course.acts[1].type is ActType.U_TURN:
        needed_m = max(first_m + _AT_ACT_M, needed_m)
    if first_m >= needed_m or course.acts[1].type is ActType.STOP:
        return direct
    if ahead := further_on(course.route, needed_m):
        (lon, lat), heading = ahead
        through = Waypoint(Place.at(lat, lon), (heading, _HEADING_DEGREES), 15.0, silent=True)
        with suppress(NoRoute):
            onward = _planned(planner, goals, start, through)
            lost_s = onward.course.tour.duration_s - course.tour.duration_s
            # The respite's own road may have to be driven back again.
            cheap = lost_s < _WORTH_S + 4 * respite_s
            forced = first_m < speed_mps * _TO_HEAR_BRIEFLY_S
            if onward.course.act_m[1] > first_m + 1 and (cheap or forced):
                return onward
    return direct


def _without_first_turn(planner: RouteSource, goals: Itinerary, best: Planned) -> Planned:
    """Another way, if there is one. A turning that is missed time and again may be shut or gone."""
    turn = best.course.acts[:2][-1].location
    with suppress(NoRoute):
        for choice in range(2, MAX_ROUTES + 1):
            other = _planned(planner, goals._replace(choice=choice), best.itinerary.waypoints[0])
            if all(at.away_m > 1 for at in other.course.projections(turn, 0, inf)):
                return other
    return best


def is_too_soon(course: Course, speed_mps: float) -> bool:
    """Whether a new route's first act would be behind the hearer before it had been told."""
    waits = len(course.acts) < 3 or course.tour.travel.on_foot
    return not waits and course.act_m[1] < speed_mps * _TOO_SOON_S


def on_road(point: Point, heading: float | None, radius_m: float) -> Waypoint:
    """A start that must lie on a road near the point, in the direction of travel."""
    bearing = None if heading is None else (heading, _HEADING_DEGREES)
    return Waypoint(Place.at(point[1], point[0]), bearing, radius_m)


def _planned(planner: RouteSource, goals: Itinerary, *starts: Waypoint) -> Planned:
    itinerary = goals._replace(waypoints=(*starts, *goals.waypoints))
    return Planned(itinerary, Course.of(planner, itinerary))


def goals_left(itinerary: Itinerary, course: Course, finished: int) -> Itinerary:
    """Without the origin, and the via points up to the act `finished`."""
    goals = [waypoint for waypoint in itinerary.waypoints[1:] if not waypoint.silent]
    stops = [act for act in course.acts[: finished + 1] if act.type is ActType.STOP]
    # A via point where the last one was has no act, so the acts cannot simply be counted.
    passed_over = len(goals) - sum(act.type is ActType.STOP for act in course.acts)
    for stop in stops:
        gaps = [distance_m(goal.place.location, stop.location) for goal in goals[: passed_over + 1]]
        reached = max(range(len(gaps)), key=lambda at: (-round(gaps[at]), at))
        goals, passed_over = goals[reached + 1 :] or goals[-1:], passed_over - reached
    made = itinerary.stops_made + len(stops)
    return itinerary._replace(waypoints=tuple(goals), choice=1, stops_made=made)


def lies_on(old: Course, match: Match, new: Course) -> bool:
    """Whether a new route begins on the old one and in its direction, so that nothing is wrong."""
    heading = new.acts[0].heading
    if opposed(new, match, heading, 90):
        return False
    from_m, to_m = match.fitted_m - _AT_ACT_M, match.along_m + _AT_ACT_M
    return any(
        at.away_m < 1 and (heading is None or abs(turn_angle(heading, at.bearing)) < 90)
        for at in old.projections(new.point_at(0), from_m, to_m)
    )


def mistake_of(old: Course, match: Match, new: Course) -> Mistake:
    """Only what is sure is said. It is judged by the last place where the fixes fitted."""
    left_m, here = match.fitted_m, new.acts[0]
    coming = old.next_act(left_m)
    backward = (
        match.heading is not None
        and match.away_m < 2 * old.timing.astray_m
        and abs(turn_angle(match.heading, old.bearings(match.along_m, match.along_m)[0])) > 135
    )
    # One who misses a U-turn goes against the route's later part.
    u_turns = (i for i in (coming - 1, coming) if old.acts[i].type is ActType.U_TURN)
    if missed := next((i for i in u_turns if abs(old.act_m[i] - left_m) < 2 * _AT_ACT_M), None):
        return Mistake(Deviation.UNKNOWN, old.acts[missed])
    if backward or (left_m < _AT_ACT_M and here.road.name and here.road == old.acts[0].road):
        return Mistake(Deviation.OTHER_WAY if opposed(old, match) else Deviation.UNKNOWN, here)
    near = [
        index
        for index in range(max(coming - 2, 1), min(coming + 2, len(old.acts)))
        if old.acts[index].type not in (ActType.START, ActType.STOP, ActType.MERGE)
        if old.act_m[index] - _reach_m(match) < left_m < old.out_m[index] + _slack_m(old, index)
    ]
    if len(near) == 1:
        act = old.acts[near[0]]
        if act.type is ActType.CONTINUE or (act.road.name and act.road.name == here.road.name):
            against = act.type is not ActType.CONTINUE and opposed(old, match, act.heading)
            return Mistake(Deviation.OTHER_WAY if against else Deviation.UNKNOWN, act)
        # One who is still on the same road has passed the place. Another may have turned early.
        if left_m > old.act_m[near[0]] - old.timing.astray_m / 2 or here.road == act.approach:
            return Mistake(Deviation.MISSED, act)
    act = old.acts[coming]
    early = act.type is ActType.TURN and old.act_m[coming] - left_m < _TOO_EARLY_M
    early = early and any(abs(at - left_m) < _AT_ACT_M for at in old.turnings[coming])
    early = early and not opposed(old, match, act.heading, 60)
    return Mistake(Deviation.TOO_EARLY if early else Deviation.UNKNOWN, act)


def _reach_m(match: Match) -> float:
    """How far short of an act the last good fix may be."""
    return max(_AT_ACT_M, 1.5 * match.speed_mps * match.interval_s)


def _slack_m(course: Course, index: int) -> float:
    slowly = course.acts[index].type in (ActType.FORK, ActType.EXIT, ActType.ENTER)
    return _PARTING_M if slowly else _AT_ACT_M


def opposed(
    course: Course, match: Match, heading: float | None = None, degrees: float = 135
) -> bool:
    """Whether we go against a heading, or against the route where it is nearest."""
    if heading is None:
        heading = course.bearings(match.along_m, match.along_m)[0]
    return match.heading is not None and abs(turn_angle(match.heading, heading)) > degrees

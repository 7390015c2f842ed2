"""The pure step of live guidance: from a state and a fix to a new state, and perhaps a prompt.

It reads no clock and keeps nothing, so any process can take the next fix.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

from describer.messages import Deviation, Mention, Message, Mistake, PromptKind
from describer.tour import Locale
from directions.errors import DirectionsError, NoRoute, OffMapError, RouterError
from directions.geo import bearing, distance_m, turn_angle
from directions.live.course import Course, Itinerary
from directions.live.fix import Fix
from directions.live.matching import OFF_ROUTE, Match, TrailPoint, first_match, matched, restarted
from directions.live.prompts import Utterance, say, say_departure, say_due
from directions.live.rerouting import (
    Planned,
    goals_left,
    is_too_soon,
    lies_on,
    mistake_of,
    on_road,
    opposed,
    plan_from,
)
from directions.live.schedule import BREATH_S, PASSED_M, Schedule, Told
from directions.maps.region import region_at
from directions.planner import RouteSource, overridden
from directions.routing.modes import profile_for
from directions.routing.scenario import avoided, local_time
from directions.routing.snapping import MAX_SNAP_M, Waypoint
from talker.pace import FASTEST_RATE, SLOWEST_RATE

# After a search that found no new route, the next waits this long and for the hearer to move.
_RETRY_S, _RETRY_M = 2.0, 10.0
# From this many times the usual limit, the nearest road will do, whatever our heading.
_FAR_OFF = 7.0
_ALIGNED_DEGREES, _BACK_DEGREES = 45.0, 110.0


class State(NamedTuple):
    # Until the first fix, it lacks an origin if none was given.
    itinerary: Itinerary
    match: Match | None = None
    told: Told = Told()
    arrived: bool = False
    # "Join the route" has been said, and the route has not been joined since.
    asked_to_join: bool = False
    # Where a new route was last looked for in vain.
    searched: TrailPoint | None = None
    # New routes in a row, with no act carried out between them.
    corrections: int = 0


class Outcome(NamedTuple):
    state: State
    course: Course
    said: Utterance | None = None
    rerouted: bool = False


def first_state(
    planner: RouteSource,
    waypoints: Sequence[Waypoint],
    has_origin: bool,
    *,
    avoid: str | Iterable[str],
    depart: str | datetime | None,
    units: str | None,
    choice: int,
    mode: str,
    rate: float,
) -> tuple[State, Course | None]:
    """A trip before its first fix. Bad options are refused now, though the route may wait."""
    if not SLOWEST_RATE <= rate <= FASTEST_RATE:
        raise DirectionsError(f"The rate is from {SLOWEST_RATE} to {FASTEST_RATE}, not {rate}.")
    overridden(Locale(), units)
    when = None
    if depart is not None:
        # "Now" is read here, since no step reads a clock.
        region = planner.map.region if planner.map else region_at(waypoints[0].place.location)
        when = local_time(depart, region.time_zone)
    avoid, mode = tuple(sorted(avoided(avoid))), profile_for(mode).mode
    itinerary = Itinerary(tuple(waypoints), avoid, when, units, choice, mode, rate)
    return State(itinerary), Course.of(planner, itinerary) if has_origin else None


def step(planner: RouteSource, state: State, course: Course | None, fix: Fix) -> Outcome:
    """`course` is that of the state's itinerary, or None while that has no origin."""
    if course is None:
        itinerary, course = _first_plan(planner, state.itinerary, fix)
        match = restarted(first_match(course, fix), course)
        return _depart(State(itinerary, match=match), course, match)
    before = state.match
    if before and (fix.time_s <= before.latest_s or (state.arrived and _all_told(state, course))):
        return Outcome(state, course)
    if before is None or not state.told.departed:
        match = first_match(course, fix)
        near = not match.off_route or match.away_m < _FAR_OFF * course.timing.astray_m
        skips_act = match.along_m > max(course.act_m[course.next_act(0.0)], course.timing.astray_m)
        if before is None and (skips_act or not near):
            # A receiver's first fix is often its worst.
            return Outcome(state._replace(match=match), course)
        if near:
            return _depart(state._replace(match=match), course, match)
        # The trip does not begin where it was said to.
        goals = goals_left(state.itinerary, course, 0)
        return step(planner, State(goals), None, fix)._replace(rerouted=True)
    match = matched(course, before, fix)
    state = state._replace(match=match)
    if match.strays:
        return Outcome(state, course)
    if state.arrived or _reaches_end(course, match):
        return _arrive(state, course, match)
    if match.off_route:
        quiet = fix.time_s >= state.told.quiet_s + BREATH_S
        return (
            _off_route(planner, state, course, match)
            if before.off_route and quiet
            else Outcome(state, course)
        )
    return _on_route(state._replace(asked_to_join=False, searched=None), course, match)


def schedule_at(course: Course, told: Told, match: Match) -> Schedule:
    return Schedule(course, told, match.along_m, match.latest_s, match.speed_mps, match.interval_s)


def _first_plan(planner: RouteSource, goals: Itinerary, fix: Fix) -> Planned:
    speed, timing = fix.speed_mps, profile_for(goals.mode).timing
    if fix.heading is not None and (speed is None or speed >= timing.moving_mps):
        with suppress(NoRoute):
            start = on_road(fix.point, fix.heading, 2 * timing.astray_m)
            return plan_from(planner, goals, start, speed or 0.0)
    return plan_from(planner, goals, on_road(fix.point, None, MAX_SNAP_M), 0.0)


def _depart(state: State, course: Course, match: Match) -> Outcome:
    if len(course.acts) == 1:
        return _arrive(state, course, match)
    schedule, joining = schedule_at(course, state.told, match), match.off_route
    told, said = say_departure(course, schedule, match.along_m, match.latest_s, joining=joining)
    return Outcome(state._replace(told=told, asked_to_join=joining), course, said)


def _all_told(state: State, course: Course) -> bool:
    return state.told.departed and state.told.finished == len(course.acts) - 1


def _reaches_end(course: Course, match: Match) -> bool:
    """The end was passed between two fixes, or the road was left for the place's own grounds."""
    if match.along_m >= course.length_m:
        reach_m = match.speed_mps * (match.trail[-1].time_s - match.trail[-2].time_s)
        near = course.length_m - match.fitted_m < reach_m + 2 * course.timing.arrival_m
        # One who misses the last turn passes the end too, on another road.
        onward = course.bearings(course.length_m, course.length_m)[0]
        beyond = bearing(course.point_at(course.length_m), match.trail[-1].point)
        courses = match.heading, beyond if match.away_m > course.timing.astray_m else None
        aligned = all(c is None or abs(turn_angle(c, onward)) < _ALIGNED_DEGREES for c in courses)
        return near and (aligned or match.fitted_m > course.out_m[-2] + course.timing.astray_m)
    last_stretch = match.fitted_m > course.out_m[-2] + course.timing.astray_m
    near = course.length_m - match.fitted_m < course.timing.turned_in_m
    return match.off_route and last_stretch and near


def _arrive(state: State, course: Course, match: Match) -> Outcome:
    state = state._replace(arrived=True)
    if match.latest_s < state.told.quiet_s:
        return Outcome(state, course)
    last = len(course.acts) - 1
    beyond = match.along_m >= course.length_m and match.away_m > 2 * course.timing.astray_m
    message = Message(PromptKind.ARRIVE, (Mention(last),), passed=beyond and last > 0)
    told, said = say(course, state.told, message, match.latest_s)
    return Outcome(state._replace(told=told._replace(departed=True, finished=last)), course, said)


def _on_route(state: State, course: Course, match: Match) -> Outcome:
    told, time_s = state.told, match.latest_s
    schedule = schedule_at(course, told, match)
    due = schedule.due()
    if due is None or due.at_m > match.along_m or match.doubt >= OFF_ROUTE / 3:
        return Outcome(state, course)
    # A fix beyond a missed turn lies as near to the new road as the corner does.
    past_m = match.along_m - course.out_m[due.act - 1]
    unsure_m = match.away_m - PASSED_M
    # And one who waits at the corner may seem to have drifted round it.
    pressing = due.kind in (PromptKind.ACT, PromptKind.ARRIVE)
    if match.heading is None or (not pressing and opposed(course, match, None, _ALIGNED_DEGREES)):
        unsure_m = 1.5 * course.timing.astray_m
    if due.act > 1 and 0 < past_m < unsure_m and not course.tour.travel.on_foot:
        return Outcome(state, course)
    if due.kind is PromptKind.ARRIVE and _may_miss_last_turn(course, match, due.act):
        return Outcome(state, course)
    if due.kind is PromptKind.ARRIVE and due.act == len(course.acts) - 1:
        return _arrive(state, course, match)
    if time_s < told.quiet_s + BREATH_S:
        return Outcome(state, course)
    told, said = say_due(course, told, schedule, due, time_s)
    return Outcome(state._replace(told=told), course, said)


def _may_miss_last_turn(course: Course, match: Match, stop: int) -> bool:
    """Whether the hearer is at the corner before a stop, and not yet heading its way."""
    corner_m, timing = course.out_m[stop - 1], course.timing
    if stop == 1 or course.tour.travel.on_foot or match.along_m > corner_m + timing.astray_m:
        return False
    onward = course.bearings(corner_m + 1, corner_m + 1)[0]
    away_m = distance_m(match.trail[-1].point, course.point_at(course.act_m[stop]))
    return away_m > timing.arrival_m and opposed(course, match, onward, _ALIGNED_DEGREES)


def _off_route(planner: RouteSource, state: State, course: Course, match: Match) -> Outcome:
    here, searched = match.trail[-1], state.searched
    if searched and (
        here.time_s - searched.time_s < _RETRY_S
        or distance_m(here.point, searched.point) < _RETRY_M
    ):
        return Outcome(state, course)
    state = state._replace(searched=here)
    first = course.next_act(match.fitted_m - 2 * course.timing.astray_m)
    passed_up = state.corrections if first == 1 else 0
    try:
        found = _new_plan(planner, state, course, match, passed_up)
    except (NoRoute, RouterError):
        return _say_once(
            state, course, match, mistake=Mistake(Deviation.NO_WAY_BACK, course.acts[0])
        )
    if found and not lies_on(course, match, found.course):
        if is_too_soon(found.course, match.speed_mps):
            return Outcome(state, course)
        return _reroute(state._replace(corrections=passed_up + 1), course, match, found)
    if match.away_m > 2 * course.timing.astray_m:
        return _say_once(state, course, match, mistake=None)
    # No other road explains the fixes, so they are only a little off.
    return Outcome(state._replace(match=match._replace(doubt=0.0)), course)


def _new_plan(
    planner: RouteSource, state: State, course: Course, match: Match, passed_up: int
) -> Planned | None:
    """None where the hearer is on no mapped road."""
    goals = goals_left(state.itinerary, course, state.told.finished)
    point, astray_m = match.trail[-1].point, course.timing.astray_m
    if match.heading is not None:
        with suppress(OffMapError):
            start = on_road(point, match.heading, astray_m)
            return plan_from(planner, goals, start, match.speed_mps, passed_up)
    if match.away_m > _FAR_OFF * astray_m:
        with suppress(OffMapError):
            return plan_from(planner, goals, on_road(point, None, match.away_m / 3), 0.0)
    return None


def _say_once(state: State, course: Course, match: Match, mistake: Mistake | None) -> Outcome:
    if state.asked_to_join:
        return Outcome(state, course)
    start = None if mistake else course.start_at(match.along_m, course.next_act(match.along_m))
    message = Message(PromptKind.CORRECT, (), start, joining=mistake is None, mistake=mistake)
    told, said = say(course, state.told, message, match.latest_s)
    return Outcome(state._replace(told=told, asked_to_join=True), course, said)


def _reroute(state: State, old: Course, before: Match, planned: Planned) -> Outcome:
    itinerary, course = planned
    match = restarted(before, course)
    # What was said stays in focus, and the marks on the old acts go.
    told = state.told._replace(departed=True, confirmed=0, prepared=0, announced=0, finished=0)
    state = state._replace(itinerary=itinerary, match=match, told=told)
    if len(course.acts) == 1:
        return _arrive(state, course, match)._replace(rerouted=True)
    if match.off_route:
        return _say_once(state, course, match, None)._replace(rerouted=True)
    schedule = schedule_at(course, told, match)
    mentions, urgent = schedule.correction()
    start = course.acts[0]
    # The way out of a roundabout, or over the street, comes before any act.
    begins = start.exit is not None or bool(start.walk and start.walk.crossings)
    turn_back = opposed(course, match, start.heading, _BACK_DEGREES)
    # One who was not on the route, or is at rest, has taken no turn for another.
    blameless = state.asked_to_join or match.heading is None
    sets_off = blameless or begins or turn_back
    message = Message(
        PromptKind.CORRECT,
        mentions if urgent or not sets_off else (),
        start if sets_off else None,
        mistake=None if blameless else mistake_of(old, before, course),
        turn_back=turn_back,
        within_s=schedule.time_for(1),
    )
    told, said = say(course, told, message, match.latest_s)
    if message.mentions:
        prepared = int(schedule.is_near(1))
        told = told._replace(confirmed=1, prepared=prepared, announced=max(said.acts) * urgent)
    return Outcome(
        state._replace(told=told, asked_to_join=False, searched=None), course, said, True
    )

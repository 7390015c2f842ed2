"""Where on its route a trip is, judged from fixes that wander, jump and go missing."""

from __future__ import annotations

from typing import NamedTuple

from describer.tour import ActType
from directions.geo import Point, bearing, distance_m, moved, turn_angle
from directions.live.course import Course, Projection
from directions.live.fix import Fix

# A fix that admits to a greater error says nothing of which street we are in.
_USELESS_M = 100.0
# The error of an ordinary fix, and how hard a car can speed up or brake.
_ERROR_M, _ACCELERATION = 10.0, 3.0
# So many fixes in a row that cannot be right are believed after all.
_STRAYS_BELIEVED = 3
# Speed and heading are worked out over at least this far and this long, from a trail no older.
_BASE_M, _BASE_S, _TRAIL_S = 20.0, 2.0, 20.0
# At the first fix, the start is preferred to any other part of the route that is not this near.
_START_BIAS_M = 40.0
# A ferry keeps only roughly to its line on the map.
_AT_SEA_M = 2000.0
# A walker who goes our way within so many times the usual limit is on the other sidewalk.
_OTHER_SIDEWALK = 1.8
# Seconds of plain evidence that we have left the route. One fix never counts for so much.
OFF_ROUTE, _MOST_PER_FIX_S = 2.0, 1.3


class TrailPoint(NamedTuple):
    time_s: float
    point: Point
    along_m: float


class Match(NamedTuple):
    """What the fixes so far say."""

    # The fixes that were believed, about one a second, with the newest last.
    trail: tuple[TrailPoint, ...]
    speed_mps: float
    # None at rest.
    heading: float | None
    # From the route.
    away_m: float
    # The farthest place on the route that was reached, and the last where a fix fitted well.
    reached_m: float
    fitted_m: float
    # The evidence that we have left the route, in seconds: see `OFF_ROUTE`.
    doubt: float = 0.0
    # Seconds from one fix to the next, as a rule.
    interval_s: float = 1.0
    # How many fixes have been ignored since the last, and when the latest of any kind was made.
    strays: int = 0
    latest_s: float = 0.0

    @property
    def along_m(self) -> float:
        return self.trail[-1].along_m

    @property
    def off_route(self) -> bool:
        return self.doubt >= OFF_ROUTE


def first_match(course: Course, fix: Fix) -> Match:
    """The fix may be anywhere on the route, or nowhere near it."""

    def misfit(at: Projection) -> float:
        return at.away_m**2 + min(at.along_m, _START_BIAS_M) ** 2 + at.along_m / 100

    best = min(course.projections(fix.point, 0, course.length_m), key=misfit)
    doubt = OFF_ROUTE if _beyond_error(fix, best.away_m) > 2 * course.timing.astray_m else 0.0
    along_m = 0.0 if doubt else best.along_m
    speed = fix.speed_mps or 0.0
    heading = (
        None if fix.speed_mps is not None and speed < course.timing.moving_mps else fix.heading
    )
    trail = (TrailPoint(fix.time_s, fix.point, along_m),)
    return Match(trail, speed, heading, best.away_m, along_m, along_m, doubt, latest_s=fix.time_s)


def restarted(match: Match, course: Course) -> Match:
    """The match at the start of a new route. Speed and heading carry over."""
    away_m = distance_m(match.trail[-1].point, course.point_at(0))
    return match._replace(
        trail=tuple(each._replace(along_m=0.0) for each in match.trail),
        away_m=away_m,
        reached_m=0.0,
        fitted_m=0.0,
        doubt=OFF_ROUTE if away_m > 2 * course.timing.astray_m else 0.0,
    )


def matched(course: Course, match: Match, fix: Fix) -> Match:
    """The match after a later fix. If `strays` is not zero, that fix was ignored."""
    useless = (fix.accuracy_m or 0.0) > _USELESS_M
    if useless or (match.strays + 1 < _STRAYS_BELIEVED and _jumps(course, match, fix)):
        return match._replace(strays=match.strays + 1, latest_s=fix.time_s)
    if match.strays and len(match.trail) > 1:
        before, doubted = (each.point for each in match.trail[-2:])
        by_way_of_m = distance_m(before, doubted) + distance_m(doubted, fix.point)
        if by_way_of_m > distance_m(before, fix.point) + 2 * _ERROR_M:
            match = _without_last_fix(match)
    last, timing = match.trail[-1], course.timing
    elapsed_s, moved_m = fix.time_s - last.time_s, distance_m(last.point, fix.point)
    base = _base(match.trail, fix)
    base_m, base_s = distance_m(base.point, fix.point), fix.time_s - base.time_s
    speed = base_m / base_s if fix.speed_mps is None else fix.speed_mps
    heading = fix.heading
    # After a long tunnel, the line from the last fix says nothing of the heading.
    if heading is None and base_m >= _BASE_M / 2 and base_s <= 1.5 * _TRAIL_S:
        heading = bearing(base.point, fix.point)
    if speed < timing.moving_mps:
        heading = None
    best = _likeliest(course, match, fix, heading, moved_m)
    if fix.speed_mps is None and base_m >= _BASE_M and best.away_m < timing.astray_m:
        # Round a corner, the way along the route is longer than the chord.
        speed = max(speed, min(best.along_m - base.along_m, 1.5 * base_m) / base_s)
    if fix.speed_mps is None and len(match.trail) > 2:
        # After a gap, a wild fix cannot be told from a true one, and must not set the timing.
        speed = min(speed, match.speed_mps + 2 * _ACCELERATION * min(elapsed_s, match.interval_s))
    weight = _evidence(course, match, fix, best, heading)
    fits = not weight and _beyond_error(fix, best.away_m) < timing.astray_m
    doubt = 0.0 if fits else match.doubt + weight * min(elapsed_s, _MOST_PER_FIX_S)
    kept = [each for each in match.trail if fix.time_s - each.time_s <= _TRAIL_S] or [last]
    if len(kept) > 1 and last.time_s - kept[-2].time_s < 0.9:
        kept.pop()
    return Match(
        (*kept, TrailPoint(fix.time_s, fix.point, best.along_m)),
        min(speed, timing.fastest_mps),
        heading,
        best.away_m,
        match.reached_m if doubt >= OFF_ROUTE / 2 else max(match.reached_m, best.along_m),
        best.along_m if fits and best.away_m < _ERROR_M + 2 else match.fitted_m,
        min(doubt, OFF_ROUTE),
        # A lone gap says little about the next fix.
        (match.interval_s + min(fix.time_s - match.latest_s, match.interval_s + 2, 5.0)) / 2,
        latest_s=fix.time_s,
    )


def _without_last_fix(match: Match) -> Match:
    """For when later fixes disagree with the last that was believed."""
    trail = match.trail[:-1]
    return match._replace(
        trail=trail,
        reached_m=min(match.reached_m, trail[-1].along_m),
        fitted_m=min(match.fitted_m, trail[-1].along_m),
    )


def _beyond_error(fix: Fix, metres: float) -> float:
    """A distance, less the part that a worse fix than usual explains."""
    return metres - max((fix.accuracy_m or 0.0) - _ERROR_M, 0.0)


def _jumps(course: Course, match: Match, fix: Fix) -> bool:
    """Whether a fix lies where the traveller could not have got to from the last."""
    last = match.trail[-1]
    elapsed_s = fix.time_s - last.time_s
    from_point, reach_m = last.point, course.timing.fastest_mps * elapsed_s
    if not match.strays and (len(match.trail) > 1 or fix.speed_mps is not None):
        speed = max(match.speed_mps, fix.speed_mps or 0.0)
        if match.heading is not None and elapsed_s < _BASE_S:
            # Nobody reverses at speed, so the reach is measured from half the way on.
            speed -= match.speed_mps / 2
            from_point = moved(last.point, match.heading, match.speed_mps / 2 * elapsed_s)
        reach_m = min(reach_m, (speed + _ACCELERATION * elapsed_s) * elapsed_s)
    return _beyond_error(fix, distance_m(from_point, fix.point)) > reach_m + 2 * _ERROR_M


def _base(trail: tuple[TrailPoint, ...], fix: Fix) -> TrailPoint:
    """The newest fix that is far enough back to measure from, or else the oldest."""
    for each in reversed(trail):
        if fix.time_s - each.time_s >= _BASE_S and distance_m(each.point, fix.point) >= _BASE_M:
            return each
    return trail[0]


def _likeliest(
    course: Course, match: Match, fix: Fix, heading: float | None, moved_m: float
) -> Projection:
    """Only the part of the route that could have been reached is tried, never a later pass."""
    elapsed_s = fix.time_s - match.trail[-1].time_s
    speed = match.speed_mps if fix.speed_mps is None else (match.speed_mps + fix.speed_mps) / 2
    expected_m = match.along_m + max(speed * elapsed_s, moved_m)
    slack_m = 1.5 * _ERROR_M + (expected_m - match.along_m) / 2

    def misfit(at: Projection) -> float:
        turned = 0.0 if heading is None else turn_angle(heading, at.bearing) / 60
        astray, behind = at.away_m / _ERROR_M, (at.along_m - expected_m) / slack_m
        return 2 * astray**2 + behind**2 + turned**2

    from_m, to_m = match.along_m - moved_m - _ERROR_M, expected_m + 2 * slack_m
    return min(course.projections(fix.point, from_m, to_m), key=misfit)


def _evidence(
    course: Course, match: Match, fix: Fix, at: Projection, heading: float | None
) -> float:
    """How strongly a second of such fixes says that we have left the route: 1 is plain."""
    astray_m = course.timing.astray_m
    if course.acts[course.next_act(at.along_m) - 1].type is ActType.FERRY:
        astray_m = _AT_SEA_M
    away = _beyond_error(fix, at.away_m) / astray_m
    if heading is None:
        # At rest, a fix drifts.
        return float(away > 3)
    nearby = course.bearings(at.along_m - _BASE_M - _ERROR_M, at.along_m + _ERROR_M)
    turned = min(abs(turn_angle(heading, each)) for each in nearby)
    if away > 2 or (turned > 120 and match.reached_m - at.along_m > astray_m):
        return 1.5
    if course.tour.travel.on_foot and turned <= 35 and away < _OTHER_SIDEWALK:
        return 0.0
    if away > 1:
        # A road alongside, or a receiver that is off for a while, takes longer to tell.
        return 1.0 if turned > 35 else 0.25
    return 0.7 if away > 0.7 and turned > 60 else 0.0

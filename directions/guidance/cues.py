"""Cue finding: what tells the driver to act, warns of a mistake, or shows that one was made."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from describer.tour import ActType, Cue, CueKind, Direction, Feature, Relation
from directions.guidance.drive import Drive, Maneuver
from directions.guidance.junction import NO_EDGE, Sides
from directions.maps.sights import Kind, Sight, landmark
from directions.maps.ways import Rank, Way, same_name, street_core

MAX_COUNT = 3
# Signals, signs or side roads this close together belong to one junction.
SAME_JUNCTION_M = 40.0
_SAME_TURNING_M = 25.0
_AT_LANDMARK_M = 25.0
_NEAR_LANDMARK_M = 70.0
# Past this, a count of side streets is lost track of.
_COUNTABLE_M = 600.0
_QUICK_M = 60.0
_LOOK_ALIKE_M = 400.0
_OVERSHOOT_AFTER_M = 500.0
_FAILURE_WITHIN_M = 300.0
_AT_JUNCTIONS = frozenset(
    {ActType.TURN, ActType.T_JUNCTION, ActType.CONTINUE, ActType.FORK, ActType.ENTER}
    | {ActType.U_TURN}
)


class Stretch(NamedTuple):
    """The drive from one act to the next."""

    drive: Drive
    # Places in the drive's edges, both included.
    first: int
    last: int
    from_m: float
    to_m: float
    sights: list[Sight]
    # It begins at a junction, not where the car was parked.
    after_junction: bool

    @property
    def length_m(self) -> float:
        return self.to_m - self.from_m


def stretch(drive: Drive, before: Maneuver | None, maneuver: Maneuver | None) -> Stretch:
    first = before.last if before else 0
    last = maneuver.first if maneuver else len(drive.edges) - 1
    from_m = max(0.0, drive.starts[first])
    to_m = drive.node_m(last) if maneuver else drive.length_m
    sights = drive.roads.sights.along(drive.edges[first : last + 1], drive.starts[first : last + 1])
    seen = [sight for sight in sights if from_m <= sight.at_m <= to_m + 0.1]
    return Stretch(drive, first, last, from_m, to_m, seen, before is not None)


def _groups(positions: Sequence[float], within_m: float) -> list[tuple[float, float]]:
    """The first and last of each run of positions that lie close together."""
    groups: list[tuple[float, float]] = []
    for at in positions:
        if groups and at - groups[-1][1] <= within_m and at - groups[-1][0] <= 2 * within_m:
            groups[-1] = (groups[-1][0], at)
        else:
            groups.append((at, at))
    return groups


class Tally(NamedTuple):
    """The lights or stop signs of a stretch."""

    passed: int
    # The last is at the act.
    at_act: bool
    # No driver would count otherwise.
    certain: bool


def tally(way: Stretch, maneuver: Maneuver | None, kind: Kind) -> Tally:
    positions = [sight.at_m for sight in way.sights if sight.kind == kind]
    ours = maneuver is not None and (
        bool(positions and way.to_m - positions[-1] <= SAME_JUNCTION_M)
        or (kind == Kind.LIGHT and _light_within(way.drive, maneuver))
    )
    if not (positions or ours):
        return Tally(0, False, True)
    groups = _groups([*positions, way.to_m] if ours else positions, SAME_JUNCTION_M)
    certain = all(last - first <= SAME_JUNCTION_M for first, last in groups)
    if way.after_junction and groups[0][1] - way.from_m <= SAME_JUNCTION_M:
        # The far side of the junction that we have just turned at.
        certain = certain and groups[0][1] - way.from_m <= _SAME_TURNING_M
        groups = groups[1:]
    elif groups[0][0] - way.from_m <= _SAME_TURNING_M:
        certain = False
    if kind == Kind.LIGHT:
        certain = certain and all(
            any(
                first - SAME_JUNCTION_M <= sight.at_m <= last + SAME_JUNCTION_M
                for first, last in groups
            )
            for sight in way.sights
            if sight.kind == Kind.CROSSING_LIGHT and sight.at_m > way.from_m + _SAME_TURNING_M
        )
    return Tally(len(groups), ours and bool(groups), certain)


def _light_within(drive: Drive, maneuver: Maneuver) -> bool:
    """A light inside the junction, or on the corner that a slip lane cuts."""
    if maneuver.last == maneuver.first + 1 or maneuver.type not in _AT_JUNCTIONS:
        return False
    edges = drive.edges[maneuver.first + 1 : maneuver.last]
    reach = drive.starts[maneuver.last] - drive.node_m(maneuver.first)
    for chain in (edges, _ahead(drive, maneuver, reach)):
        sights = drive.roads.sights.along(chain, _starts(drive, chain))
        if any(sight.kind == Kind.LIGHT and sight.at_m <= reach + 1 for sight in sights):
            return True
    return False


def _starts(drive: Drive, edges: Sequence[int]) -> list[float]:
    starts = [0.0]
    for edge in edges:
        starts.append(starts[-1] + drive.network.length[edge])
    return starts


def _ahead(drive: Drive, maneuver: Maneuver, metres: float) -> list[int]:
    """The edges that a driver who missed the act would take, as far as `metres`."""
    way_on, length = drive.roads.junctions.way_on, drive.network.length
    edges: list[int] = []
    edge = way_on[drive.edges[maneuver.first]]
    while edge != NO_EDGE and metres > 0 and edge not in edges:
        edges.append(edge)
        metres -= length[edge]
        edge = way_on[edge]
    return edges


def action_cues(way: Stretch, maneuver: Maneuver, lights: Tally, stops: Tally) -> list[Cue]:
    """Best first: the road's end, a light or sign with its count, a landmark, a counted turning."""
    if maneuver.type not in _AT_JUNCTIONS:
        return []
    cues = []
    if maneuver.type == ActType.T_JUNCTION:
        cues.append(_action(way, Feature.END_OF_ROAD, road=way.drive.ways[way.last].road))
    uncounted = []
    for what, found in ((Feature.TRAFFIC_LIGHT, lights), (Feature.STOP_SIGN, stops)):
        if found.at_act and found.certain and found.passed <= MAX_COUNT:
            cues.append(_action(way, what, count=found.passed))
        elif found.at_act:
            uncounted.append(_action(way, what))
    turnings = _turnings(way, maneuver)
    if mark := _landmark_cue(way, maneuver, turnings):
        cues.append(mark)
    cues += uncounted
    if turnings and turnings.ours and maneuver.type == ActType.TURN:
        side = maneuver.direction and maneuver.direction.side
        cues.append(_action(way, Feature.TURNING, count=turnings.ours, side=side))
    return cues


def _action(way: Stretch, what: Feature, **details: object) -> Cue:
    return Cue(CueKind.ACTION, what, distance_m=way.length_m, **details)  # type: ignore[arg-type]


class _Turnings(NamedTuple):
    """The side roads before ours, on the same side."""

    places: list[int]
    # Which one ours is, if every driver would count alike.
    ours: int | None


def _turnings(way: Stretch, maneuver: Maneuver) -> _Turnings | None:
    side = maneuver.direction.side if maneuver.direction else Direction.STRAIGHT
    if side == Direction.STRAIGHT:
        return None
    drive, right = way.drive, side == Direction.RIGHT
    sure = (Sides.RIGHT if right else Sides.LEFT).value
    doubtful = (Sides.DOUBTFUL_RIGHT if right else Sides.DOUBTFUL_LEFT).value
    sides, edges = drive.roads.junctions.sides, drive.edges
    openings = [i for i in range(way.first, way.last) if sides[edges[i]] & (sure | doubtful)]
    places = [i for i in openings if sides[edges[i]] & sure]
    ours = [arm for arm in drive.arms(way.last) if arm.edge == edges[way.last + 1]]
    beside = [
        arm
        for arm in drive.arms(way.last)
        if arm.enterable and not arm.minor and arm.angle * (1 if right else -1) > 30
    ]
    at = [drive.node_m(i) for i in places]
    apart = len(_groups([way.from_m, *at, way.to_m], _SAME_TURNING_M)) == len(at) + 2
    strays = any(
        way.from_m + _SAME_TURNING_M < drive.node_m(i) < way.to_m - _SAME_TURNING_M
        for i in openings
        if i not in places
    )
    countable = apart and not strays and beside == ours and way.length_m <= _COUNTABLE_M
    return _Turnings(places, len(at) + 1 if countable and len(at) < MAX_COUNT else None)


def _landmark_cue(way: Stretch, maneuver: Maneuver, turnings: _Turnings | None) -> Cue | None:
    drive = way.drive
    # No other turning may lie between the landmark and ours, or as near to it.
    other = drive.node_m(turnings.places[-1]) if turnings and turnings.places else way.from_m
    since = max(
        (other + way.to_m) / 2 if other > way.from_m else other, way.to_m - _NEAR_LANDMARK_M
    )
    beyond = _ahead(drive, maneuver, 1.0)
    sights = [*way.sights, *drive.roads.sights.along(beyond, [way.to_m])]
    until = way.to_m + min([_AT_LANDMARK_M, *(drive.network.length[edge] / 2 for edge in beyond)])
    best: tuple[int, float, Cue] | None = None
    passed = set()
    for sight in sights:
        if sight.kind < Kind.LANDMARK_LEFT or sight.at_m > until:
            continue
        network = drive.network
        mark = landmark(network.tags(int(network.extract.place_tags[sight.place])))
        assert mark is not None
        if sight.at_m < since:
            passed.update([mark.name or mark.category, mark.category])
        elif (mark.name or mark.category) not in passed:
            gap = way.to_m - sight.at_m
            relation = Relation.AFTER if gap > _AT_LANDMARK_M else Relation.AT
            cue = Cue(
                CueKind.ACTION,
                Feature.LANDMARK,
                landmark=mark.name,
                category=mark.category,
                relation=Relation.BEFORE if gap < 0 else relation,
                side=Direction.RIGHT if sight.kind == Kind.LANDMARK_RIGHT else Direction.LEFT,
                distance_m=sight.at_m - way.from_m,
            )
            if best is None or (mark.order, abs(gap)) < best[:2]:
                best = (mark.order, abs(gap), cue)
    return best[2] if best else None


def warning_cues(way: Stretch, maneuver: Maneuver) -> Iterator[Cue]:
    drive, direction = way.drive, maneuver.direction
    if way.after_junction and way.length_m <= _QUICK_M and maneuver.type != ActType.MERGE:
        yield Cue(CueKind.WARNING, Feature.QUICK_TURN, distance_m=way.length_m)
    if maneuver.type != ActType.ROTARY and direction in (
        Direction.SHARP_LEFT,
        Direction.SHARP_RIGHT,
    ):
        yield Cue(CueKind.WARNING, Feature.SHARP_TURN, side=direction.side, distance_m=way.length_m)
    if maneuver.type == ActType.EXIT and direction == drive.across_traffic:
        what = Feature.RIGHT_EXIT if drive.drives_on_left else Feature.LEFT_EXIT
        yield Cue(CueKind.WARNING, what, side=direction, distance_m=way.length_m)
    if maneuver.type == ActType.TURN and (look_alike := _look_alike(way, maneuver)):
        yield look_alike


def _look_alike(way: Stretch, maneuver: Maneuver) -> Cue | None:
    """Elm Street, when we want Elm Avenue just beyond it."""
    drive, target = way.drive, way.drive.ways[maneuver.last]
    if not target.name or not maneuver.direction:
        return None
    cross_street, side = drive.roads.junctions.cross_street, maneuver.direction.side
    for index in range(way.last - 1, way.first - 1, -1):
        at_m = drive.node_m(index)
        if way.to_m - at_m > _LOOK_ALIKE_M:
            break
        edge = cross_street[drive.edges[index]]
        if edge == NO_EDGE or not _confusable(drive.network.way(edge), target):
            continue
        for arm in drive.arms(index):
            our_side = (arm.angle > 0) == (side == Direction.RIGHT)
            if arm.enterable and our_side and _confusable(arm.way, target):
                distance = at_m - way.from_m
                return Cue(
                    CueKind.WARNING,
                    Feature.LOOK_ALIKE,
                    arm.way.road,
                    side=side,
                    distance_m=distance,
                )
    return None


def _confusable(one: Way, other: Way) -> bool:
    if not one.name or not other.name or same_name(one, other):
        return False
    (*stem, kind), (*other_stem, other_kind) = (
        street_core(n).split() for n in (one.name, other.name)
    )
    return stem == other_stem and {kind, other_kind} <= STREET_KINDS


STREET_KINDS = frozenset(
    {"street", "avenue", "road", "place", "court", "lane", "drive", "terrace", "way", "circle"}
    | {"square", "boulevard", "park", "alley", "close", "crescent"}
)


def failure_cue(way: Stretch, maneuver: Maneuver, actions: Sequence[Cue]) -> Cue | None:
    """Only where an overshoot is likely: a small, unmarked turning off a long, bigger road."""
    drive = way.drive
    approach, target = drive.ways[way.last], drive.ways[maneuver.last]
    likely = (
        maneuver.type == ActType.TURN
        and not actions
        and way.length_m >= _OVERSHOOT_AFTER_M
        and target.rank >= Rank.LOCAL > approach.rank
    )
    if not likely:
        return None
    network, cross_street = drive.network, drive.roads.junctions.cross_street
    crossed = (cross_street[edge] for edge in drive.edges[way.first : way.last + 1])
    known = {network.way(edge).name for edge in crossed if edge != NO_EDGE} | {target.name}
    edges = _ahead(drive, maneuver, _FAILURE_WITHIN_M)
    for edge, end_m in zip(edges, _starts(drive, edges)[1:], strict=True):
        if _SAME_TURNING_M < end_m <= _FAILURE_WITHIN_M and cross_street[edge] != NO_EDGE:
            street = network.way(cross_street[edge])
            if street.name not in known:
                distance = way.length_m + end_m
                return Cue(CueKind.FAILURE, Feature.CROSS_STREET, street.road, distance_m=distance)
    return None

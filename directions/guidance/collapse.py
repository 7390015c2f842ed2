"""Several nodes as the one junction that a driver sees: divided roads, slip lanes and jogs."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from describer.tour import ActType, Direction
from directions.guidance.drive import Drive, Maneuver
from directions.guidance.junction import NO_EDGE
from directions.guidance.rules import direction_of
from directions.maps.ways import Rank, Way, same_name, same_road

# Nodes this close are one junction.
JUNCTION_M = 16.0
_MEDIAN_M = 45.0
_JOG_M = 25.0
_SLIP_LANE_M = 130.0
_REVERSAL = 150
_TURNS = frozenset({ActType.TURN, ActType.T_JUNCTION, ActType.FORK, ActType.CONTINUE})


def collapse(drive: Drive, maneuvers: Iterable[Maneuver]) -> list[Maneuver]:
    result: list[Maneuver] = []
    pending = list(maneuvers)[::-1]
    while pending:
        current = pending.pop()
        if slip := _slip_lane(drive, current, pending):
            current = slip
            while pending and pending[-1].first < current.last:
                pending.pop()
        while pending and (both := _join(drive, current, pending[-1])):
            current = both
            pending.pop()
        limit = pending[-1].first if pending else len(drive.edges) - 1
        result.append(_whole_junction(drive, current, limit))
    return result


def _turn(drive: Drive, first: int, last: int, kind: ActType = ActType.TURN) -> Maneuver:
    """The maneuver that the overall change of direction makes it."""
    angle = drive.sweep(first, last)
    before, after = drive.ways[first], drive.ways[last]
    if abs(angle) >= _REVERSAL - 20 * same_name(before, after) and _one_road(before, after):
        side = Direction.RIGHT if angle > 0 else Direction.LEFT
        return Maneuver(ActType.U_TURN, side, first, last)
    direction = direction_of(angle)
    if direction == Direction.STRAIGHT:
        kind = ActType.CONTINUE
    return Maneuver(kind, direction, first, last)


def _one_road(before: Way, after: Way) -> bool:
    """The two carriageways of a divided road."""
    unnamed = before.name is None and after.name is None and before.rank == after.rank
    return (before.one_way or after.one_way) and (same_road(before, after) or unnamed)


def _slip_lane(drive: Drive, maneuver: Maneuver, pending: list[Maneuver]) -> Maneuver | None:
    """A short one-way lane that cuts a corner, as the turn at that corner."""
    first, ways = maneuver.first, drive.ways
    if maneuver.type not in (*_TURNS, ActType.EXIT) or ways[first].highway or ways[first].link:
        return None
    last = maneuver.last
    while last < len(ways) - 1 and _is_lane(drive, first, last):
        last += 1
        if drive.starts[last] - drive.node_m(first) > _SLIP_LANE_M:
            return None
        if not ways[last].link and len(drive.arms(last - 1)) > 1:
            break
    if last == maneuver.last or ways[last].link or ways[last].roundabout or ways[last].highway:
        return None
    inside = [other for other in pending if other.first < last]
    if any(other.type not in (*_TURNS, ActType.MERGE) for other in inside):
        return None
    if any(other.first < last - 1 and other.type == ActType.FORK for other in inside):
        return None
    whole = _turn(drive, first, last)
    if whole.type == ActType.U_TURN:
        return whole
    one_bend = all(
        drive.angle(other.first, other.last) * drive.sweep(first, last) > 0
        for other in inside
        if other.type != ActType.MERGE
    )
    return (
        whole
        if one_bend and whole.type == ActType.TURN and _cuts_corner(drive, first, last)
        else None
    )


def _is_lane(drive: Drive, first: int, index: int) -> bool:
    way = drive.ways[index]
    return way.link or (way.one_way and way.rank != Rank.SERVICE and not way.roundabout)


def _cuts_corner(drive: Drive, first: int, last: int) -> bool:
    """Whether the road that we leave goes on to meet the road that we join."""
    network, way_on = drive.network, drive.roads.junctions.way_on
    joined = {network.tail[drive.edges[last]]}
    lane, target = drive.edges[first + 1], drive.ways[last]
    frontier = [
        (arm.edge, 0.0) for arm in drive.arms(first) if arm.edge != lane and abs(arm.angle) < 60
    ]
    while frontier:
        edge, metres = frontier.pop()
        metres += network.length[edge]
        if metres > _SLIP_LANE_M or network.head[edge] in joined:
            continue
        for arm in network.arms(network.head[edge]):
            if arm != edge ^ 1 and _runs_into(drive, arm, joined, target):
                return True
        if way_on[edge] != NO_EDGE:
            frontier.append((way_on[edge], metres + 1))
    return False


def _runs_into(drive: Drive, edge: int, nodes: set[int], target: Way) -> bool:
    network, way_on = drive.network, drive.roads.junctions.way_on
    metres = 0.0
    while edge != NO_EDGE and (metres := metres + network.length[edge] + 1) <= _SLIP_LANE_M:
        if network.head[edge] in nodes:
            return network.way(edge).name == target.name or same_road(network.way(edge), target)
        edge = way_on[edge]
    return False


def _join(drive: Drive, one: Maneuver, other: Maneuver) -> Maneuver | None:
    gap = drive.node_m(other.first) - drive.starts[one.last]
    for rule in _JOINS:
        if both := rule(drive, one, other, gap):
            return both
    return None


def _across_median(drive: Drive, one: Maneuver, other: Maneuver, gap: float) -> Maneuver | None:
    """Left, a short connector, and left again is one U-turn."""
    if gap > _MEDIAN_M or one.type not in _TURNS or other.type not in (*_TURNS, ActType.MERGE):
        return None
    whole = _turn(drive, one.first, other.last)
    return whole if whole.type == ActType.U_TURN else None


def _jog(drive: Drive, one: Maneuver, other: Maneuver, gap: float) -> Maneuver | None:
    """A street that goes on across another, a few metres to one side."""
    if gap > _JOG_M or one.type not in _TURNS or other.type not in _TURNS:
        return None
    whole = _turn(drive, one.first, other.last)
    same = same_name(drive.ways[one.first], drive.ways[other.last])
    return whole if whole.type == ActType.CONTINUE and (same or gap <= JUNCTION_M) else None


def _one_junction(drive: Drive, one: Maneuver, other: Maneuver, gap: float) -> Maneuver | None:
    if gap > JUNCTION_M or one.type not in _TURNS:
        return None
    if other.type == ActType.MERGE:
        return one._replace(last=other.last)
    if other.type == ActType.ENTER:
        return other._replace(
            first=one.first, direction=direction_of(drive.sweep(one.first, other.last))
        )
    if other.type not in _TURNS:
        return None
    return _turn(drive, one.first, other.last)


def _into_rotary(drive: Drive, one: Maneuver, other: Maneuver, gap: float) -> Maneuver | None:
    """The splitter island at a rotary's mouth is part of the rotary."""
    if (
        gap <= _MEDIAN_M
        and one.type in (ActType.FORK, ActType.CONTINUE)
        and other.type == ActType.ROTARY
        and other.exit
    ):
        bypass = any(
            arm.enterable and arm.edge != drive.edges[one.last] and not arm.minor
            for arm in drive.arms(one.first)
        )
        return None if bypass else other
    return None


def _whole_junction(drive: Drive, maneuver: Maneuver, limit: int) -> Maneuver:
    """A turn goes on through the short links that lie inside its junction."""
    if maneuver.type not in (ActType.TURN, ActType.T_JUNCTION):
        return maneuver
    last, start = maneuver.last, drive.starts[maneuver.last]
    while last < limit and drive.node_m(last) - start <= JUNCTION_M:
        last += 1
    if last == maneuver.last:
        return maneuver
    whole = _turn(drive, maneuver.first, last, maneuver.type)
    same_side = (
        maneuver.direction and whole.direction and whole.direction.side == maneuver.direction.side
    )
    return whole if same_side else maneuver


_JOINS: tuple[Callable[[Drive, Maneuver, Maneuver, float], Maneuver | None], ...] = (
    _across_median,
    _jog,
    _one_junction,
    _into_rotary,
)

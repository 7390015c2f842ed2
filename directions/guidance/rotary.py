"""The way round a rotary: which exit, and how far round."""

from __future__ import annotations

from describer.tour import PATHS, ActType
from directions.geo import Point, bearing, turn_angle
from directions.guidance.drive import Drive, Maneuver
from directions.guidance.junction import BEHIND, ISLAND_M, Arm
from directions.maps import driving
from directions.maps.access import Access
from directions.maps.ways import Rank, same_road

# This far out, a road has its own direction again.
_ARM_M = 50.0
_MAX_RING_EDGES = 60
# Across a rotary that a road cuts through.
_NARROWEST_M, _WIDEST_M = 25.0, 250.0


def meets_rotary(drive: Drive, index: int) -> bool:
    """Whether the drive is in a rotary at an edge's head, if only to leave it there at once."""
    if drive.ways[index].roundabout or drive.ways[index + 1].roundabout:
        return True
    for ring in drive.arms(index):
        if ring.way.roundabout and ring.enterable:
            return _before(drive, index, _taken(drive, index), ring)
    return False


def rotary(drive: Drive, index: int) -> Maneuver:
    """The maneuver that begins at the head of an edge. It has no exit if the drive ends inside."""
    ways, end = drive.ways, len(drive.edges) - 1
    last = next((i for i in range(index + 1, end + 1) if not ways[i].roundabout), None)
    if last is None:
        return Maneuver(ActType.ROTARY, None, index, end)
    passed = [
        arm
        for i in range(index, last)
        for arm in drive.arms(i)
        if _is_exit(arm) and _before(drive, i, arm, _taken(drive, i))
    ]
    # A road that splits round an island is one exit, and none if we came in or go out by it.
    network = drive.network
    exits = {~arm.edge if arm.rejoins is None else arm.rejoins for arm in passed}
    exits -= {_taken(drive, last - 1).rejoins}
    if network.length[drive.edges[index]] < ISLAND_M and not ways[index].roundabout:
        exits -= {network.tail[drive.edges[index]]}
    degrees = _degrees_round(drive, index, last)
    return Maneuver(ActType.ROTARY, None, index, last, len(exits) + 1, degrees)


def is_far_side(drive: Drive, since: int, index: int) -> bool:
    """Whether the drive has crossed a rotary's ring just before it joins it at an edge's head."""
    for at in range(index - 1, since - 1, -1):
        metres = drive.node_m(index) - drive.node_m(at)
        if metres > _WIDEST_M:
            break
        if metres > _NARROWEST_M and any(arm.way.roundabout for arm in drive.arms(at)):
            return True
    return False


def _degrees_round(drive: Drive, index: int, last: int) -> float:
    """As on the sign, where straight across is 180."""
    clockwise = 1 if drive.drives_on_left else -1
    degrees = 180 + drive.sweep(index, last) * clockwise
    # Entries and exits curve, so the roads are better sighted from the middle.
    if not drive.ways[index].roundabout and (middle := _middle(drive, index + 1)):
        ends = drive.node_m(index) - _ARM_M, drive.starts[last] + _ARM_M
        near, far = (bearing(middle, drive.point_at(metres)) for metres in ends)
        degrees += turn_angle(degrees, (far - near) * clockwise)
    return min(360.0, max(0.0, degrees))


def _middle(drive: Drive, index: int) -> Point | None:
    """Of the ring that an edge is part of, if it is whole."""
    network, ring = drive.network, [drive.edges[index]]
    while drive.ways[index].roundabout and len(ring) < _MAX_RING_EDGES:
        arms = network.arms(network.head[ring[-1]])
        onward = [
            a for a in arms if network.way(a).roundabout and network.access[a] < Access.CLOSED
        ]
        if ring[0] in onward:
            points = network.shape_points(
                [row for edge in ring for row in network.shape_rows(edge)]
            )
            lon, lat = ((points.min(axis=0) + points.max(axis=0)) / 2).tolist()
            return lon, lat
        if len(onward) != 1:
            break
        ring += onward
    return None


def _taken(drive: Drive, index: int) -> Arm:
    return next(arm for arm in drive.arms(index) if arm.edge == drive.edges[index + 1])


def _before(drive: Drive, index: int, arm: Arm, other: Arm) -> bool:
    """Whether one arm is met before another, going round: the outer one comes first."""
    if drive.ways[index].roundabout:
        return other.way.roundabout or (arm.angle - other.angle) * _outward(drive) > 0
    # At the entry, the ring shows which side is the outer one. A road behind us is no exit yet.
    ring = {a.enterable: a.angle for a in drive.arms(index) if a.way.roundabout}
    outward = (
        ring[True] - ring[False]
        if len(ring) == 2 and abs(ring[False]) < BEHIND
        else _outward(drive)
    )
    return (arm.angle - other.angle) * outward > 0 and abs(arm.angle) < BEHIND


def _outward(drive: Drive) -> int:
    """1 if a rotary's exits are on the right, and -1 if they are on the left."""
    return -1 if drive.drives_on_left else 1


def is_hard_to_count(drive: Drive, maneuver: Maneuver) -> bool:
    """Whether a road leads inward from a rotary, and our exit's name tells it from those before."""
    target, inward, twice = drive.ways[maneuver.last], False, False
    for index in range(maneuver.first, maneuver.last):
        arms = [arm for arm in drive.arms(index) if arm.enterable]
        ring = [arm.angle for arm in arms if arm.way.roundabout]
        for arm in filter(_is_exit, arms):
            inward |= any((arm.angle - angle) * _outward(drive) < 0 for angle in ring)
            twice |= same_road(arm.way, target) and arm.edge != drive.edges[index + 1]
    return inward and bool(target.name) and not target.link and not twice


def _is_exit(arm: Arm) -> bool:
    """A driver counts the roads that lead out, but not a driveway or a path."""
    named = arm.way.name is not None and arm.way.tags.get("highway") == "service"
    if arm.way.roundabout or arm.way.road.kind in PATHS:
        return False
    if all(arm.way.pushed) and arm.way.rank < Rank.SERVICE:
        # A cyclist counts a road that only motor traffic may take.
        return Access.OPEN in driving.access(arm.way.tags, not arm.edge & 1, {})
    return arm.enterable and (named or not arm.minor)

"""The places where something happens on a walk.

One street corner may be several nodes: the sidewalk's turn, the kerb, the middle of the street
and the far kerb. They are gathered, and judged by the walker's heading before and after.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from describer.tour import ActType, Crossing, Direction, RoadKind
from describer.travel import CrossingKind
from directions.geo import Point, bearing, distance_m, turn_angle
from directions.guidance.common import direction_of
from directions.guidance.drive import Drive, Maneuver
from directions.guidance.rules import maneuvers
from directions.maps import walking
from directions.maps.access import is_one_way, is_roundabout
from directions.maps.ways import Way, same_name
from directions.routing.sides import CrossedArm, Sides

# Nodes this close are one corner, or this close if a street is crossed at one of them.
_CORNER_M, _CROSSING_M = 12.0, 20.0
# The widest that a divided street is taken to be, and the longest way through one corner.
_MEDIAN_M, _SPAN_M = 35.0, 70.0
# The farthest that a kerb is taken to be from the middle of its street.
_KERB_M = 25.0
# A street that goes on this far to one side has to be looked for.
_OFFSET_M = 15.0
# If the crossing is told anyway, a smaller offset is worth a few words.
_JOG_M = 10.0
# A heading is judged over this much of the walk.
_HEADING_M = 15.0
# Flights of steps with no more than a landing between them are one.
_LANDING_M = 12.0
# Degrees: up to which a walker goes straight on; from which one turns to face a crossing; and from
# which two turns together would be heard as turning back.
_STRAIGHT, _TURN, _BACK = 30, 50, 140
_ALONG_STREETS = (RoadKind.STREET, RoadKind.SIDEWALK)
_STAND_ALONE = (ActType.FERRY, ActType.ELEVATOR)


@dataclass(slots=True)
class Corner:
    """`first` and `last` index the edges by which it is reached and left."""

    first: int
    last: int
    # What the junction analysis found at its nodes.
    decisions: list[Maneuver]
    crossed: list[CrossedArm]
    # Degrees to the right, from the heading before to the heading after.
    angle: float = 0.0
    heading: float = 0.0
    crossings: list[Crossing] = field(default_factory=list)
    last_turn: Direction | None = None
    # The side to which the way on is offset from the last crossing, where it goes straight on.
    jog: Direction | None = None
    # None if nothing is said here.
    maneuver: Maneuver | None = None


def find_corners(drive: Drive, sides: Sides, *, sighted: bool) -> list[Corner]:
    """Every corner of a leg, told or not, in order."""
    corners: list[Corner] = []
    for node in _nodes(drive, sides, sighted=sighted):
        if corners and _belongs(drive, corners[-1], node):
            corner = corners[-1]
            corner.last = node.last
            corner.decisions += node.decisions
            corner.crossed += node.crossed
        else:
            corners.append(node)
    limits = [*(corner.first for corner in corners), len(drive.edges) - 1][1:]
    earliest = 0
    for corner, latest in zip(corners, limits, strict=True):
        if corner.crossed:
            _widen_to_kerbs(drive, sides, corner, earliest, latest)
        earliest = corner.last
        _measure(drive, corner)
        corner.maneuver = _told(drive, corner, sighted=sighted)
    return corners


def along_street(way: Way) -> bool:
    return way.road.kind in _ALONG_STREETS


def _nodes(drive: Drive, sides: Sides, *, sighted: bool) -> Iterator[Corner]:
    """A corner of one node for each decision, crossing, flight of steps and elevator."""
    decided = {maneuver.first: maneuver for maneuver in maneuvers(drive)}
    network, ways, steps_end_m = drive.network, drive.ways, -_LANDING_M
    for index, turn in enumerate(drive.leg.turns):
        before, after, decision = ways[index], ways[index + 1], decided.get(index)
        node_tags = network.node_tags[network.head[drive.edges[index]]]
        kind = None
        if before.road.kind is RoadKind.STEPS:
            steps_end_m = drive.node_m(index)
        elif after.road.kind is RoadKind.STEPS:
            if decision or drive.node_m(index) - steps_end_m >= _LANDING_M:
                kind = ActType.STEPS
        elif (node_tags and network.tags(node_tags).get("highway") == "elevator") or (
            before is not after and after.tags.get("highway") == "elevator"
        ):
            kind = None if before.tags.get("highway") == "elevator" else ActType.ELEVATOR
        if kind is None and decision is None and _turns_unchosen(drive, index):
            kind = ActType.TURN
        if not (sighted or kind or decision) and _joins_street(drive, sides, index):
            kind = (
                ActType.CONTINUE
                if abs(drive.angle(index, index + 1)) <= _STRAIGHT
                else ActType.TURN
            )
        if kind:
            decision = Maneuver(kind, direction_of(drive.angle(index, index + 1)), index, index + 1)
        crossed = list(sides.crossed(turn)) if sides.way_round[turn] else []
        if decision or crossed:
            yield Corner(index, index + 1, [decision] if decision else [], crossed)


def _joins_street(drive: Drive, sides: Sides, index: int) -> bool:
    """A path runs out into a street, where one who cannot see must hear which side is theirs."""
    before, after = drive.ways[index : index + 2]
    if before.road.kind is RoadKind.STEPS:
        return along_street(after)
    return bool(sides.roadway[drive.edges[index + 1]]) and not along_street(before)


def _turns_unchosen(drive: Drive, index: int) -> bool:
    """A turn with no other way to go is still told in a square, or into another street."""
    before, after = drive.ways[index : index + 2]
    kinds = before.road.kind, after.road.kind
    if RoadKind.SQUARE in kinds:
        return kinds[0] is not RoadKind.SQUARE or abs(drive.angle(index, index + 1)) > _STRAIGHT
    if before is after:
        return False
    if is_roundabout(before.tags) != is_roundabout(after.tags):
        return True
    leaves = before.core != after.core or (kinds[0] is RoadKind.SIDEWALK) != (
        kinds[1] is RoadKind.SIDEWALK
    )
    return RoadKind.SIDEWALK in kinds and leaves and abs(drive.angle(index, index + 1)) > _TURN


def _belongs(drive: Drive, corner: Corner, node: Corner) -> bool:
    """Whether the walker takes the next node to be part of the same corner."""
    kinds = [each.type for each in (*corner.decisions, *node.decisions)]
    if (
        any(kind in _STAND_ALONE for kind in kinds)
        or ActType.STEPS in kinds[: len(corner.decisions)]
    ):
        return False
    at_m = drive.node_m(node.first)
    gap_m, between = at_m - drive.starts[corner.last], drive.ways[corner.last : node.last]
    if all(is_roundabout(way.tags) for way in between):
        return True
    if at_m - drive.node_m(corner.first) > _SPAN_M:
        return False
    if not (corner.crossed or node.crossed):
        return gap_m <= _CORNER_M and abs(drive.sweep(corner.first, node.last)) < _BACK
    if gap_m <= _CROSSING_M or all(walking.is_crossing(way.tags) for way in between):
        return True
    if gap_m > _MEDIAN_M or not (corner.crossed and node.crossed):
        return False
    return same_name(
        *(drive.network.way(arm.edge) for arm in (corner.crossed[-1], node.crossed[0]))
    )


def _widen_to_kerbs(drive: Drive, sides: Sides, corner: Corner, earliest: int, latest: int) -> None:
    """Take in the whole of a drawn crossing, so that the act lies at the kerb and not beyond it."""

    def crosses(index: int, metres: float) -> bool:
        drawn = not sides.roadway[drive.edges[index]] and metres <= _KERB_M
        return drawn and walking.is_crossing(drive.ways[index].tags)

    from_m, to_m = drive.node_m(corner.first), drive.starts[corner.last]
    while corner.first > earliest and crosses(corner.first, from_m - drive.starts[corner.first]):
        corner.first -= 1
    while corner.last < latest and crosses(corner.last, drive.node_m(corner.last) - to_m):
        corner.last += 1


def _measure(drive: Drive, corner: Corner) -> None:
    """Work out the corner's turn, and each turn that is needed to face a crossing."""
    network, arriving, leaving = drive.network, drive.edges[corner.first], drive.edges[corner.last]
    before, after = network.bearing_in[arriving], network.bearing_out[leaving]
    if network.length[arriving] < _HEADING_M < (at_m := drive.node_m(corner.first)):
        before = bearing(drive.point_at(at_m - _HEADING_M), drive.point_at(at_m))
    far_m = drive.starts[corner.last] + _HEADING_M
    stairs = drive.ways[corner.last].road.kind is RoadKind.STEPS
    if network.length[leaving] < _HEADING_M and far_m < drive.length_m and not stairs:
        after = bearing(drive.point_at(far_m - _HEADING_M), drive.point_at(far_m))
    if len(corner.decisions) == 1 and not corner.crossed:
        # At one node, the next corner may be too near for a longer view.
        before, after = network.bearing_in[arriving], network.bearing_out[leaving]
    corner.angle, corner.heading = turn_angle(before, after), after
    facing, previous = before, None
    for arm in corner.crossed:
        way, turn = network.way(arm.edge), _side_turned(facing, arm.heading)
        facing = arm.heading if turn else facing
        if previous and not turn and same_name(way, previous) and is_one_way(way.tags):
            # The second half of a divided street. The worse half is the one to tell of.
            half = corner.crossings[-1]
            kind = max(half.kind, arm.kind, key=list(CrossingKind).index)
            corner.crossings[-1] = half._replace(kind=kind, island=True)
        else:
            island = walking.has_island(network.tags(network.node_tags[arm.node]))
            corner.crossings.append(Crossing(way.road, arm.kind, turn, island))
        previous = way
    if corner.crossed and abs(last := turn_angle(facing, after)) > _STRAIGHT:
        corner.last_turn = direction_of(last)
    elif corner.crossed and drive.ways[corner.last].road.kind is not RoadKind.SIDEWALK:
        turned = any(crossing.turn for crossing in corner.crossings)
        node = corner.crossed[-1].node if turned else network.head[arriving]
        if abs(offset_m := _offset_m(drive, corner, network.location(node))) > _JOG_M:
            corner.jog = Direction.RIGHT if offset_m > 0 else Direction.LEFT


def _side_turned(before: float, after: float) -> Direction | None:
    angle = turn_angle(before, after)
    return direction_of(angle).side if abs(angle) > _TURN else None


def _told(drive: Drive, corner: Corner, *, sighted: bool) -> Maneuver | None:
    decisions, straight = corner.decisions, abs(corner.angle) <= _STRAIGHT
    before, after = drive.ways[corner.first], drive.ways[corner.last]

    def told(kind: ActType) -> Maneuver:
        direction = Direction.STRAIGHT if straight else direction_of(corner.angle)
        return Maneuver(kind, direction, corner.first, corner.last)

    if decisions and decisions[-1].type in (*_STAND_ALONE, ActType.STEPS):
        return decisions[-1] if decisions[-1].type is ActType.FERRY else told(decisions[-1].type)
    goes_on = along_street(before) and along_street(after) and before.core == after.core
    if corner.crossings:
        if not straight and (decisions or not goes_on or abs(corner.angle) > _TURN):
            return told(ActType.TURN)
        turned = any(crossing.turn for crossing in corner.crossings)
        if sighted and _taken_in_stride(drive, corner):
            return None
        if not turned:
            corner.last_turn = None
        return Maneuver(ActType.CROSS, Direction.STRAIGHT, corner.first, corner.last)
    if len(decisions) == 1:
        on_sidewalk = goes_on and RoadKind.SIDEWALK in (before.road.kind, after.road.kind)
        return None if on_sidewalk and abs(corner.angle) <= _TURN else decisions[0]
    if straight:
        return None if goes_on and before.core else told(ActType.CONTINUE)
    return told(ActType.TURN)


def _taken_in_stride(drive: Drive, corner: Corner) -> bool:
    """On a straight walk, anyone who can see crosses side streets and slip lanes untold."""
    before, after = drive.ways[corner.first], drive.ways[corner.last]
    streets = along_street(before) and along_street(after)
    if not ((before.core and before.core == after.core) or (streets and not corner.decisions)):
        return False
    wide = drive.starts[corner.last] - drive.node_m(corner.first) > _OFFSET_M
    entry = drive.network.location(drive.network.head[drive.edges[corner.first]])
    if (wide and abs(_offset_m(drive, corner, entry)) > _OFFSET_M) or _is_set_back(drive, corner):
        return False
    # One turns to cross a slip lane at a slant, but also to change sides of one's own street.
    crossed = (drive.network.way(arm.edge) for arm in corner.crossed)
    own = any(way.core in (before.core, after.core) for way in crossed)
    return not (own and any(crossing.turn for crossing in corner.crossings))


def _is_set_back(drive: Drive, corner: Corner) -> bool:
    """Whether a sidewalk jogs aside to reach its crossing, and back again."""
    if any(drive.ways[i].road.kind is not RoadKind.SIDEWALK for i in (corner.first, corner.last)):
        return False
    return sum(abs(drive.angle(i, i + 1)) > _TURN for i in range(corner.first, corner.last)) > 1


def _offset_m(drive: Drive, corner: Corner, entry: Point) -> float:
    """How far to the right of a line through a point the walk goes on beyond a corner."""
    beyond = drive.network.location(drive.network.tail[drive.edges[corner.last]])
    off = turn_angle(corner.heading, bearing(entry, beyond))
    return distance_m(entry, beyond) * math.sin(math.radians(off))

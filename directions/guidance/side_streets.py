"""Counting the side streets of a stretch: turnings on one side, intersections and blocks."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from describer.tour import PATHS, SIDES, ActType, Direction
from directions.guidance.common import ONE_TURNING_M, SAME_TURNING_M
from directions.guidance.drive import Maneuver
from directions.guidance.junction import AHEAD, NO_EDGE, TO_THE_SIDE, Sides
from directions.guidance.stretch import Stretch
from directions.maps.ways import same_road

# Degrees by which the road ahead is straighter than a turning off it.
_CLEARLY = 15
# In a grid, blocks are of about one length, and within these limits.
_SHORTEST_BLOCK_M, _LONGEST_BLOCK_M, _BLOCK_RATIO = 45.0, 320.0, 2.5
# For each side: the bits of the roads that are counted, and of those that leave a count in doubt.
_TURNINGS = {
    Direction.LEFT: (Sides.LEFT.value, Sides.DOUBTFUL_LEFT.value),
    Direction.RIGHT: (Sides.RIGHT.value, Sides.DOUBTFUL_RIGHT.value),
}
_CROSSROADS = (Sides.STREET_LEFT | Sides.STREET_RIGHT).value
_INTERSECTIONS = (_CROSSROADS, Sides.ALLEY.value)


class Count(NamedTuple):
    """The side streets up to an act."""

    # Where each one before the act's is, in metres along the leg.
    at_m: list[float]
    # Every driver would count alike.
    certain: bool
    # Another lies so close before the act that a count cannot tell the two apart.
    crowded: bool

    @property
    def nth(self) -> int:
        return len(self.at_m) + 1


def counted_side(stretch: Stretch, maneuver: Maneuver) -> Direction | None:
    """The side on which an act can be "the second left". None if intersections must be counted."""
    drive, side = stretch.drive, maneuver.side
    if maneuver.type != ActType.TURN or side not in SIDES:
        return None
    if same_road(drive.ways[stretch.last], drive.ways[stretch.last + 1]):
        # Our own road is no turning off itself.
        return None
    if drive.roads.junctions.way_on[drive.edges[stretch.last]] == NO_EDGE:
        ours = abs(drive.angle(stretch.last, stretch.last + 1))
        others = (abs(arm.angle) for arm in drive.arms(stretch.last) if not arm.minor)
        if not any(angle < min(AHEAD, ours - _CLEARLY) for angle in others):
            # Where the road divides, neither branch is a turning off it.
            return None
    sign, taken = 1 if side == Direction.RIGHT else -1, drive.edges[stretch.last + 1]
    here = [
        arm.edge
        for arm in drive.arms(stretch.last)
        if arm.enterable and (arm.edge == taken or not arm.minor) and sign * arm.angle > TO_THE_SIDE
    ]
    return side if here == [taken] else None


def is_minor_turn(stretch: Stretch) -> bool:
    """Whether the act leaves a street by a service road, a private one or a path."""
    drive, last = stretch.drive, stretch.last
    if drive.ways[last + 1].road.kind in PATHS and drive.ways[last].road.kind not in PATHS:
        return True
    return any(arm.minor and arm.edge == drive.edges[last + 1] for arm in drive.arms(last))


def count_streets(stretch: Stretch, side: Direction | None, from_m: float | None = None) -> Count:
    """The turnings on one side, or all intersections, since the act before or since `from_m`."""
    drive = stretch.drive
    counted, doubtful = _TURNINGS[side] if side in SIDES else _INTERSECTIONS
    sides, edges, starts = drive.roads.junctions.sides, drive.edges, drive.starts
    # What lies just past a junction is part of it. Where the car was parked, everything counts.
    past_junction = stretch.after_junction or from_m is not None
    from_m = stretch.from_m if from_m is None else from_m
    found: list[float] = []
    certain, before_m = True, from_m
    # One who looks for a service road counts the others too.
    minor = side in SIDES and stretch.last + 1 < len(edges) and is_minor_turn(stretch)
    for index in range(stretch.first, stretch.last):
        bits, at_m = sides[edges[index]], starts[index + 1]
        if minor and _opens(stretch, index, side):
            bits = counted
        if not bits & (counted | doubtful) or at_m <= from_m - 0.1:
            continue
        if past_junction and at_m <= from_m + ONE_TURNING_M:
            certain = certain and not (at_m > from_m + 1 and bits & counted and side)
            continue
        certain = certain and not bits & doubtful
        if bits & counted:
            certain = certain and at_m - before_m > SAME_TURNING_M
            if not found or at_m - before_m > ONE_TURNING_M:
                found.append(at_m)
            before_m = at_m
    crowded = bool(found) and stretch.to_m - before_m <= ONE_TURNING_M
    certain = certain and stretch.to_m - before_m > SAME_TURNING_M
    return Count(found[:-1] if crowded else found, certain, crowded)


def _opens(stretch: Stretch, index: int, side: Direction | None) -> bool:
    drive = stretch.drive
    ahead = drive.angle(index, index + 1)
    to_path = drive.ways[stretch.last + 1].road.kind in PATHS
    return any(
        arm.enterable and (arm.angle > ahead) == (side == Direction.RIGHT)
        for arm in drive.arms(index)
        if arm.edge != drive.edges[index + 1] and (to_path or arm.way.road.kind not in PATHS)
    )


def count_blocks(stretch: Stretch, maneuver: Maneuver) -> int | None:
    """How many blocks a stretch is, if it runs from corner to corner through a grid."""
    if not stretch.after_junction or maneuver.direction not in SIDES:
        return None
    drive = stretch.drive
    if stretch.from_m - drive.node_m(stretch.previous) > _SHORTEST_BLOCK_M or is_minor_turn(
        stretch
    ):
        # The end of a slip lane is no corner, and nor is a driveway.
        return None
    count = count_streets(stretch, None)
    if not (count.certain and count.at_m):
        return None
    lengths = [b - a for a, b in pairwise([stretch.from_m, *count.at_m, stretch.to_m])]
    even = min(lengths) >= _SHORTEST_BLOCK_M and max(lengths) <= min(
        _LONGEST_BLOCK_M, _BLOCK_RATIO * min(lengths)
    )
    sides = (
        drive.roads.junctions.sides[e] & _CROSSROADS
        for e in drive.edges[stretch.first : stretch.last]
    )
    return count.nth if even and all(bits in (0, _CROSSROADS) for bits in sides) else None

"""The way round a rotary: which exit, and how far round."""

from __future__ import annotations

from describer.tour import ActType
from directions.guidance.drive import Drive, Maneuver
from directions.guidance.junction import Arm

_NOT_EXITS = ("driveway", "parking_aisle", "drive-through")


def rotary(drive: Drive, index: int) -> Maneuver:
    """The maneuver that begins at the head of an edge. It has no exit if the drive ends inside."""
    ways, end = drive.ways, len(drive.edges) - 1
    last = next((i for i in range(index + 1, end + 1) if not ways[i].roundabout), end)
    if ways[last].roundabout:
        return Maneuver(ActType.ROTARY, None, index, last)
    inside = index if ways[index].roundabout else index + 1
    passed = sum(sum(map(_is_exit, drive.arms(i))) for i in range(inside, last - 1))
    # Where two roads leave at one node, the outer one comes first.
    taken = next(arm for arm in drive.arms(last - 1) if arm.edge == drive.edges[last])
    outward = -1 if drive.drives_on_left else 1
    passed += sum(
        _is_exit(arm) and (arm.angle - taken.angle) * outward > 0 for arm in drive.arms(last - 1)
    )
    return Maneuver(ActType.ROTARY, None, index, last, passed + 1, _degrees(drive, inside, last))


def _is_exit(arm: Arm) -> bool:
    """A driver counts the roads that lead out, but not a driveway."""
    if not arm.enterable or arm.way.roundabout:
        return False
    tags = arm.way.tags
    return not arm.minor or (arm.way.name is not None and tags.get("service") not in _NOT_EXITS)


def _degrees(drive: Drive, inside: int, last: int) -> float:
    """Between the road in and the road out, as on the sign: straight across is 180."""
    turned = drive.sweep(max(inside - 1, 0), last)
    return min(360.0, max(0.0, 180 + (turned if drive.drives_on_left else -turned)))

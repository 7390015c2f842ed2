"""The cues that warn of a mistake, and those that show that one was made."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence

from describer import words
from describer.focus import identity
from describer.tour import ActType, Cue, CueKind, Direction, Feature
from directions.guidance.common import ONE_TURNING_M, SAME_TURNING_M, turn_warnings
from directions.guidance.drive import Maneuver
from directions.guidance.junction import NO_EDGE, TO_THE_SIDE
from directions.guidance.stretch import Stretch, overshoot, starts_m
from directions.maps.ways import Rank

# A look-alike misleads this close to the act, or anywhere in the last part of a long stretch.
_LOOK_ALIKE_M, _LOOK_ALIKE_SHARE = 400.0, 0.6
_OVERSHOOT_AFTER_M = 500.0
_FAILURE_WITHIN_M = 300.0


def warning_cues(stretch: Stretch, maneuver: Maneuver) -> Iterator[Cue]:
    kind, direction, far_side = maneuver.type, maneuver.direction, stretch.drive.across_traffic
    yield from turn_warnings(kind, direction, stretch.length_m, stretch.after_junction, far_side)
    if kind in (ActType.TURN, ActType.T_JUNCTION) and direction:
        # The end of the road is mistaken only for a turning that is all but at it.
        found = [*_look_alikes(stretch, maneuver, direction.side)] if kind == ActType.TURN else []
        # With more than one, "the second time" or "which comes first" would mislead.
        yield from found if len(found) == 1 else ()
        if not found and (at_m := _twin_turning(stretch, maneuver)) is not None:
            yield Cue(CueKind.WARNING, Feature.TWIN_TURNING, side=direction.side, distance_m=at_m)


def _twin_turning(stretch: Stretch, maneuver: Maneuver) -> float | None:
    """How far along a stretch a turning lies that is too close to ours to be counted apart."""
    drive, index = stretch.drive, stretch.last - 1
    if index < stretch.first or stretch.to_m - drive.node_m(index) > ONE_TURNING_M:
        return None
    target, ahead = drive.ways[maneuver.last], drive.angle(index, index + 1)
    sign = 1 if maneuver.side == Direction.RIGHT else -1
    twin = any(
        arm.enterable and not arm.minor and arm.way.core == target.core
        for arm in drive.arms(index)
        if sign * (arm.angle - ahead) > TO_THE_SIDE and arm.way.link == target.link
    )
    return drive.node_m(index) - stretch.from_m if twin else None


def _look_alikes(stretch: Stretch, maneuver: Maneuver, side: Direction) -> Iterator[Cue]:
    """Elm Street when we want Elm Avenue, or the near end of a crescent, on our side."""
    drive, wanted = stretch.drive, _identity(stretch.drive.ways[maneuver.last].name)
    if wanted is None:
        return
    cross_street = drive.roads.junctions.cross_street
    for index in range(stretch.last - 1, stretch.first - 1, -1):
        at_m, edge = drive.node_m(index), cross_street[drive.edges[index]]
        if stretch.to_m - at_m > max(_LOOK_ALIKE_M, _LOOK_ALIKE_SHARE * stretch.length_m):
            return
        if edge == NO_EDGE or stretch.to_m - at_m <= SAME_TURNING_M:
            continue
        street = drive.network.way(edge)
        if _identity(street.name) == wanted and any(
            arm.enterable
            and arm.way.name == street.name
            and (arm.angle > 0) == (side == Direction.RIGHT)
            for arm in drive.arms(index)
        ):
            metres = at_m - stretch.from_m
            yield Cue(
                CueKind.WARNING, Feature.LOOK_ALIKE, street.road, side=side, distance_m=metres
            )


def _identity(name: str | None) -> Hashable:
    spoken = name and words.name(name)
    return identity(spoken.referent) if spoken and spoken.referent else None


def failure_cue(stretch: Stretch, maneuver: Maneuver, actions: Sequence[Cue]) -> Cue | None:
    """Only where an overshoot is likely: a small, unmarked turning off a long, bigger road."""
    drive = stretch.drive
    approach, target = drive.ways[stretch.last], drive.ways[maneuver.last]
    likely = (
        maneuver.type == ActType.TURN
        and stretch.length_m >= _OVERSHOOT_AFTER_M
        and target.rank >= Rank.LOCAL > approach.rank
        and all(cue.what == Feature.TURNING for cue in actions)
    )
    if not likely:
        return None
    network, cross_street = drive.network, drive.roads.junctions.cross_street
    crossed = (cross_street[edge] for edge in drive.edges[stretch.first : stretch.last + 1])
    known = {network.way(edge).name for edge in crossed if edge != NO_EDGE} | {target.name}
    edges = overshoot(drive, maneuver, _FAILURE_WITHIN_M)
    for edge, end_m in zip(edges, starts_m(drive, edges)[1:], strict=True):
        if SAME_TURNING_M < end_m <= _FAILURE_WITHIN_M and cross_street[edge] != NO_EDGE:
            street = network.way(cross_street[edge])
            if street.name not in known:
                metres = stretch.length_m + end_m
                return Cue(CueKind.FAILURE, Feature.CROSS_STREET, street.road, distance_m=metres)
    return None

"""Telling a slip lane from a road of its own."""

from __future__ import annotations

from collections.abc import Iterator

from directions.guidance.drive import Drive
from directions.guidance.junction import BRANCH, NO_EDGE
from directions.maps.ways import same_name, same_road

_MAX_LENGTH_M = 130.0
# A longer lane with a name of its own is known by that name, as the next sign is out of sight.
_IN_VIEW_M = 45.0


def slip_lane_end(drive: Drive, index: int) -> int | None:
    """If a slip lane starts at an edge's head: the index in the drive of the road that it joins."""
    ways = drive.ways
    approach, lane = ways[index], ways[index + 1]
    if approach.highway or not lane.one_way or lane.roundabout:
        return None
    for last in range(index + 2, len(ways)):
        target = ways[last]
        if drive.starts[last] - drive.node_m(index) > _MAX_LENGTH_M or target.roundabout:
            return None
        if target.link or (len(drive.arms(last - 1)) == 1 and target.one_way):
            continue
        own_name = lane.name and not (same_name(lane, approach) or same_name(lane, target))
        goes_on = any(arm.enterable and same_name(arm.way, lane) for arm in drive.arms(last - 1))
        a_street = goes_on or drive.starts[last] - drive.node_m(index) > _IN_VIEW_M
        if target.highway or (own_name and not lane.link and a_street):
            return None
        # A lane for turning across a divided road meets no corner: the far roadway is between.
        crosses = not lane.name and target.name and _crosses_own_road(drive, index, last)
        return last if crosses or _cuts_corner(drive, index, last) else None
    return None


def _crosses_own_road(drive: Drive, index: int, last: int) -> bool:
    approach = drive.ways[index]
    if not approach.one_way or same_road(approach, drive.ways[last]):
        return False
    return sum(same_road(arm.way, approach) for arm in drive.arms(last - 1)) == 2


def _cuts_corner(drive: Drive, index: int, last: int) -> bool:
    """Whether the road that we leave goes on to meet the road that we join."""
    network, lane = drive.network, drive.edges[index + 1]
    joined, target = network.tail[drive.edges[last]], drive.ways[last]
    ahead = (arm.edge for arm in drive.arms(index) if arm.edge != lane and abs(arm.angle) < BRANCH)
    corners = (edge for start in ahead for edge in _onward(drive, start))
    return any(
        network.head[edge] == joined
        and (network.way(edge).name == target.name or same_road(network.way(edge), target))
        for corner in corners
        for arm in network.arms(network.head[corner])
        if arm != corner ^ 1
        for edge in _onward(drive, arm)
    )


def _onward(drive: Drive, edge: int) -> Iterator[int]:
    """An edge and the obvious ones after it, for as long as a slip lane can be."""
    length, way_on = drive.network.length, drive.roads.junctions.way_on
    metres = 0.0
    while edge != NO_EDGE and (metres := metres + max(length[edge], 1.0)) <= _MAX_LENGTH_M:
        yield edge
        edge = way_on[edge]

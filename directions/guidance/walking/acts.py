"""A walk's corners as the acts that the describer takes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from describer.tour import (
    Act,
    ActType,
    Crossing,
    Cue,
    CueKind,
    Direction,
    Feature,
    Road,
    RoadKind,
    Walk,
)
from describer.travel import CrossingKind, Obstacle, Travel
from directions.guidance.common import direction_of
from directions.guidance.drive import Drive
from directions.guidance.junction import NO_EDGE
from directions.guidance.walking.corners import Corner, along_street, find_corners
from directions.guidance.walking.shops import NO_SHOP, shop_name
from directions.maps import walking
from directions.maps.access import is_roundabout
from directions.maps.ways import PARK, STREET_SIDE, Rank, Way
from directions.routing.costs import BOARDING_S
from directions.routing.sides import Sides
from directions.routing.snapping import Anchor, Snap, is_across

_BLOCK_M = (35.0, 320.0)
_MAX_BLOCKS = 6
_MAX_TURNINGS = 3
# A link this short, just past a corner, may not yet be the way that the walker follows.
_CONNECTOR_M = 15.0
_TOWARD_M = 200.0
# A trip's end this near to a corner is at that corner.
_AT_CORNER_M = 15.0
_PLAIN = (ActType.TURN, ActType.T_JUNCTION, ActType.FORK, ActType.CONTINUE, ActType.CROSS)
# Nearer to the middle of the way than this, a point is on neither side.
_ON_WAY_M = 2.0
# A way that leaves ours by less is no turning.
_TURNING_DEGREES = 25
_OPPOSITE = {Direction.LEFT: Direction.RIGHT, Direction.RIGHT: Direction.LEFT}


class Walker:
    """One leg on foot. `maneuvers` has one for each act between the start and the stop."""

    def __init__(
        self, drive: Drive, sides: Sides, travel: Travel, origin: Snap, goal: Snap
    ) -> None:
        self._drive, self._sides, self._travel = drive, sides, travel
        self._origin, self._goal = origin, goal
        self._corners = find_corners(drive, sides, sighted=travel.sighted)
        self._start_corner = self._take_in_start() if travel.sighted else None
        self._end_corner = self._take_in_end() if travel.sighted else None
        self.maneuvers = [corner.maneuver for corner in self._corners if corner.maneuver]

    def _take_in_start(self) -> Corner | None:
        """One who starts at a corner sets off from there, and needs no act to reach it."""
        drive, corner = self._drive, next((each for each in self._corners if each.maneuver), None)
        if not (corner and corner.maneuver and corner.maneuver.type in _PLAIN):
            return None
        # "With your back to" the door is a surer start than a compass point.
        if (place := self._origin.place.endpoint).name or place.house_number:
            return None
        far_m = drive.length_m - drive.starts[corner.last]
        if drive.node_m(corner.first) > _AT_CORNER_M or far_m <= _AT_CORNER_M:
            return None
        # The crossings are told with no turn between them, so there must be only one.
        crossings = (*self._to_place(self._origin, drive.leg.start, 0), *corner.crossings)
        if len(crossings) > 1 or self._round_side(corner):
            return None
        corner.maneuver = None
        return corner

    def _take_in_end(self) -> Corner | None:
        """A place just round a corner is seen from it, and needs no act of its own."""
        drive, goal = self._drive, self._goal
        corner = next((each for each in reversed(self._corners) if each.maneuver), None)
        if not (corner and corner.maneuver and corner.maneuver.type in _PLAIN):
            return None
        if drive.length_m - drive.node_m(corner.first) > _AT_CORNER_M or goal.away_m > _AT_CORNER_M:
            return None
        if corner.crossings or self._to_place(goal, drive.leg.end, len(drive.edges) - 1):
            return None
        corner.maneuver = None
        return corner

    def acts(self) -> list[Act]:
        drive, clock, end = self._drive, self._drive.clock(), len(self._drive.edges) - 1
        # Each told corner, and then the stop, with the corners passed in silence before it.
        stretches: list[tuple[list[Corner], Corner | None]] = []
        passed: list[Corner] = []
        for each in self._corners:
            if each.maneuver:
                stretches.append((passed, each))
                passed = []
            else:
                passed.append(each)
        stretches.append((passed, None))
        acts: list[Act] = []
        before, approach, from_m, from_s = None, Walk(), 0.0, 0.0
        cues: tuple[Cue, ...] = ()
        side_told = None
        for passed, corner in stretches:
            limit = corner.first if corner else end
            to_m, to_s = drive.node_m(limit) if corner else drive.length_m, clock[limit]
            if corner and corner.maneuver and corner.maneuver.type is ActType.FERRY:
                # The wait for a ferry is no part of its crossing.
                to_s += BOARDING_S
            obstacles = self._obstacles(before, passed, limit)
            walk = approach._replace(obstacles=obstacles) if obstacles else approach
            act = self._act(before, walk, cues, limit) if before else self._start(walk, limit)
            if act.walk and (hand := act.walk.street_side) is not side_told:
                act, side_told = act._replace(walk=act.walk._replace(new_side=True)), hand
            acts.append(
                act._replace(distance_m=max(0.0, to_m - from_m), duration_s=max(0.0, to_s - from_s))
            )
            passed = [each for each in passed if each is not self._start_corner]
            approach = Walk(self._blocks(before, passed, corner), self._biggest_street(passed))
            cues = tuple(self._cues(before, corner)) if corner else ()
            before, from_m, from_s = corner, to_m, to_s
        return [*acts, self._stop(approach)]

    def _start(self, walk: Walk, limit: int) -> Act:
        drive, start, origin = self._drive, self._drive.leg.start, self._origin
        index, crossings, side = 0, self._to_place(origin, start, 0), _side(start, origin)
        heading = drive.network.heading_at(start.edge, start.at_m)
        if corner := self._start_corner:
            index, side, heading = self._onward(corner, limit), None, corner.heading % 360
            crossings += tuple(each._replace(turn=None) for each in corner.crossings)
        way = drive.ways[index]
        walk = walk._replace(
            crossings=crossings, street_side=self._street_side(index), park=way.tags.get(PARK)
        )
        return Act(
            ActType.START,
            side,
            way.road,
            location=origin.location,
            heading=heading,
            place=origin.place.endpoint,
            toward=self._street_ahead(index) if self._travel.sighted else None,
            walk=with_steps(walk, drive, index),
        )

    def _stop(self, walk: Walk) -> Act:
        drive, last, goal = self._drive, len(self._drive.edges) - 1, self._goal
        walk = walk._replace(crossings=self._to_place(goal, drive.leg.end, last))
        road, side = drive.ways[last].road, _side(drive.leg.end, goal)
        approach = road
        if (corner := self._end_corner) and (turn := direction_of(corner.angle).side) in _OPPOSITE:
            side, approach = turn, drive.ways[corner.first].road
        return Act(
            ActType.STOP, side, road, approach, goal.location, place=goal.place.endpoint, walk=walk
        )

    def _act(self, corner: Corner, walk: Walk, cues: tuple[Cue, ...], limit: int) -> Act:
        drive, maneuver = self._drive, corner.maneuver
        assert maneuver is not None
        network, onward = drive.network, self._onward(corner, limit)
        before, after = drive.ways[corner.first], drive.ways[onward]
        in_open = not along_street(after) or (not along_street(before) and not corner.crossings)
        park = after.tags.get(PARK)
        walk = walk._replace(
            crossings=tuple(corner.crossings),
            last_turn=corner.last_turn,
            clock=round(corner.angle / 30) % 12 or 12 if in_open else None,
            street_side=self._street_side(onward),
            round_side=self._round_side(corner),
            park=None if park == before.tags.get(PARK) else park,
        )
        first = corner.decisions[0].direction if len(corner.decisions) > 1 else None
        jogs = maneuver.type is ActType.CONTINUE and first in _OPPOSITE and not walk.round_side
        return Act(
            maneuver.type,
            maneuver.direction,
            after.road,
            before.road,
            network.location(network.head[drive.edges[corner.first]]),
            within_m=drive.starts[corner.last] - drive.node_m(corner.first),
            cues=cues,
            heading=corner.heading % 360,
            toward=None
            if after.name
            or (
                limit < len(drive.edges) - 1
                and drive.node_m(limit) - drive.starts[onward] > _TOWARD_M
            )
            else self._street_ahead(onward),
            jog=first if jogs else corner.jog,
            walk=with_steps(walk, drive, corner.last),
        )

    def _onward(self, corner: Corner, limit: int) -> int:
        """The edge that the walker goes on by, past any nameless scrap of path at the corner."""
        drive, index = self._drive, corner.last
        while index < limit and drive.node_m(index) - drive.starts[corner.last] <= _CONNECTOR_M:
            if drive.ways[index].road.kind is not RoadKind.PATH or drive.ways[index].name:
                break
            index += 1
        return index

    def _state(self, index: int) -> int:
        leg = self._drive.leg
        return self._drive.roads.turns.target[leg.turns[index - 1]] if index else leg.state

    def _street_side(self, index: int) -> Direction | None:
        if (on_right := self._sides.on_right(self._state(index))) is not None:
            return Direction.LEFT if on_right else Direction.RIGHT
        return street_side(self._drive, index)

    def _to_place(self, snap: Snap, anchor: Anchor, index: int) -> tuple[Crossing, ...]:
        """The street that lies between a place and the side that the walker is on."""
        if not is_across(snap, anchor, self._sides.on_right(self._state(index))):
            return ()
        return (Crossing(self._drive.ways[index].road, CrossingKind.UNMAPPED),)

    def _round_side(self, corner: Corner) -> Direction | None:
        drive = self._drive
        for index in range(corner.first + 1, corner.last):
            if is_roundabout(drive.ways[index].tags):
                return Direction.RIGHT if drive.angle(corner.first, index) > 0 else Direction.LEFT
        return None

    def _street_ahead(self, index: int) -> Road | None:
        """The first other street that the walk crosses or joins, if that is in sight."""
        drive, own = self._drive, self._drive.ways[index].core
        for corner in self._corners:
            if corner.first < index:
                continue
            if drive.node_m(corner.first) - max(0.0, drive.starts[index]) > _TOWARD_M:
                break
            crossed = [drive.network.way(arm.edge) for arm in corner.crossed]
            for way in (*crossed, drive.ways[corner.last]):
                if way.name and way.core != own and along_street(way):
                    return way.road
            if corner.maneuver:
                break
        return None

    def _blocks(
        self, before: Corner | None, passed: Sequence[Corner], corner: Corner | None
    ) -> int | None:
        """The blocks from one corner to the next, where no walker could count otherwise."""
        drive = self._drive
        if not (before and corner and self._at_street(before) and self._at_street(corner)):
            return None
        corners = [before, *(each for each in passed if each.crossings), corner]
        lengths = (drive.node_m(b.first) - drive.node_m(a.first) for a, b in pairwise(corners))
        if len(corners) > _MAX_BLOCKS + 1 or not all(
            _BLOCK_M[0] < m < _BLOCK_M[1] for m in lengths
        ):
            return None
        cross_street = drive.roads.junctions.cross_street
        for a, b in pairwise(corners):
            if not along_street(drive.ways[b.first]):
                return None
            # A street that joins on the far side ends a block for some people.
            for index in range(a.last, b.first):
                if (
                    self._sides.roadway[drive.edges[index]]
                    and cross_street[drive.edges[index]] != NO_EDGE
                ):
                    return None
        return len(corners) - 1

    def _at_street(self, corner: Corner) -> bool:
        """Whether two streets meet at a corner."""
        drive = self._drive
        ways = [drive.ways[corner.first], drive.ways[corner.last]]
        ways += (drive.network.way(arm.edge) for arm in corner.crossed)
        return len({way.core for way in ways if along_street(way)}) > 1

    def _biggest_street(self, passed: Sequence[Corner]) -> Road | None:
        """Of the streets crossed in silence, the only one, or the biggest if it is a main road."""
        way = self._drive.network.way
        named = {
            each.core: each for c in passed for arm in c.crossed if (each := way(arm.edge)).name
        }
        biggest = min(named.values(), key=lambda each: each.rank, default=None)
        return (
            biggest.road
            if biggest and (len(named) == 1 or biggest.rank <= Rank.SECONDARY)
            else None
        )

    def _cues(self, before: Corner | None, corner: Corner) -> Iterator[Cue]:
        drive, maneuver = self._drive, corner.maneuver
        network = drive.network
        assert maneuver is not None
        if (
            maneuver.type is ActType.TURN
            and not corner.crossings
            and not drive.ways[corner.last].name
        ):
            count = self._turnings(before.last if before else 0, corner.first, maneuver.side) + 1
            if count <= _MAX_TURNINGS and len(drive.arms(corner.first)) > 1:
                yield Cue(CueKind.ACTION, Feature.TURNING, count=count, side=maneuver.side)
        shop = self._shop(corner)
        if shop not in (NO_SHOP, before and self._shop(before)) and self._travel.sighted:
            name = shop_name(network.tags(int(network.extract.place_tags[shop])))
            yield Cue(CueKind.ACTION, Feature.LANDMARK, landmark=name)

    def _shop(self, corner: Corner) -> int:
        network = self._drive.network
        return int(network.arrays["node.shop"][network.head[self._drive.edges[corner.first]]])

    def _turnings(self, first: int, last: int, side: Direction) -> int:
        """The ways that leave on one side between two edges; too many, if any is in doubt."""
        drive, count = self._drive, 0
        for index in range(first, last):
            ours = drive.angle(index, index + 1)
            for arm in drive.arms(index):
                off = arm.angle - ours if side is Direction.RIGHT else ours - arm.angle
                if off > 0:
                    clear = off > _TURNING_DEGREES and not (
                        arm.minor or walking.is_crossing(arm.way.tags)
                    )
                    count += 1 if clear else _MAX_TURNINGS
            if count >= _MAX_TURNINGS:
                break
        return count

    def _obstacles(
        self, corner: Corner | None, passed: Sequence[Corner], limit: int
    ) -> tuple[Obstacle, ...]:
        """What is in a wheelchair's way from a corner, or the start, as far as an edge's end."""
        if not self._travel.minds_obstacles:
            return ()
        drive, network = self._drive, self._drive.network
        edges = drive.edges[corner.first + 1 if corner else 0 : limit + 1]
        nodes = [
            network.tail[edge]
            for edge in (edges if corner or not drive.leg.start.at_m else edges[1:])
        ]
        if limit == len(drive.edges) - 1 and drive.length_m >= drive.starts[-1]:
            nodes.append(network.head[edges[-1]])
        nodes += [arm.node for each in (corner, *passed) if each for arm in each.crossed]
        tags = [network.link_tags[edge >> 1] for edge in edges]
        tags += filter(None, map(network.node_tags.__getitem__, nodes))
        return tuple(
            dict.fromkeys(
                filter(None, (walking.obstacle(network.tags(i)) for i in dict.fromkeys(tags)))
            )
        )


def street_side(drive: Drive, index: int) -> Direction | None:
    """The hand on which a street runs beside a path, if one does."""
    side = drive.ways[index].tags.get(STREET_SIDE)
    return (
        (_OPPOSITE[Direction(side)] if drive.edges[index] & 1 else Direction(side))
        if side
        else None
    )


def with_steps(walk: Walk, drive: Drive, index: int) -> Walk:
    """The walk, with what is mapped of the steps that begin at an edge, if any do."""
    flights: dict[int, Way] = {}
    for later in range(index, len(drive.ways)):
        if drive.ways[later].road.kind is not RoadKind.STEPS:
            break
        flights[int(drive.network.arrays["link.way"][drive.edges[later] >> 1])] = drive.ways[later]
    if not flights:
        return walk
    tags = drive.ways[index].tags
    incline = tags.get("incline", "")
    rises = incline == "up" if incline in ("up", "down") else None
    if incline[:1].isdigit() or incline.startswith("-"):
        rises = not incline.startswith("-")
    counts = [way.tags.get("step_count", "") for way in flights.values()]
    return walk._replace(
        climb=None if rises is None else "up" if rises != drive.edges[index] & 1 else "down",
        step_count=int(counts[0])
        if len(counts) == 1 and counts[0].isdecimal() and len(counts[0]) < 4
        else None,
        escalator=tags.get("conveying", "no") != "no",
    )


def _side(anchor: Anchor, snap: Snap) -> Direction | None:
    if anchor.on_right is None or snap.away_m < _ON_WAY_M:
        return None
    return Direction.RIGHT if anchor.on_right else Direction.LEFT

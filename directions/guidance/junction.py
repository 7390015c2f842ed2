"""A junction as an arriving driver sees it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntFlag

from directions.geo import Array
from directions.maps.access import Access
from directions.maps.arrays import scalars
from directions.maps.network import Network
from directions.maps.ways import Rank, Way, same_road
from directions.routing.costs import Avoid
from directions.routing.turns import Turns

NO_EDGE = -1

# Angles from straight ahead, in degrees.
TO_THE_SIDE = 30
AHEAD = 40
BRANCH = 60
BEHIND = 140
# Two short roads between the same two nodes are the sides of a traffic island.
ISLAND_M = 60.0
# Before Python 3.12, a member is slow to look up in its enum.
_SERVICE, _OPEN = Rank.SERVICE, Access.OPEN


@dataclass(slots=True, eq=False)
class Arm:
    """A road at a junction. Its angle is in degrees to the right of straight ahead."""

    edge: int
    angle: float
    way: Way
    # We may turn into it. To a cyclist in the saddle, the wrong end of a one-way street is shut.
    enterable: bool
    # A driveway or private road beside a proper one: no driver takes it by mistake.
    minor: bool
    # The node that it leads to, if that is near enough for it to be one side of an island.
    rejoins: int | None


class Sides(IntFlag):
    """The side roads that a driver passes at a node."""

    # A street that may be entered.
    LEFT = 1
    RIGHT = 2
    # An opening that one driver would count and another not: a one-way street out, an alley.
    DOUBTFUL_LEFT = 4
    DOUBTFUL_RIGHT = 8
    # A street, whether or not it may be entered.
    STREET_LEFT = 16
    STREET_RIGHT = 32
    # On either side, a service road that some would take for a street.
    ALLEY = 64


class Junctions:
    """What `way_on.build_junctions` worked out for the head of each edge."""

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self.way_on: Sequence[int] = scalars(arrays["junction.way_on"])
        # The next edge, where following it can never be an act.
        self.silent: Sequence[int] = scalars(arrays["junction.silent"])
        self.sides: Sequence[int] = scalars(arrays["junction.sides"])
        # The biggest other named street there.
        self.cross_street: Sequence[int] = scalars(arrays["junction.cross_street"])
        self.ford: Sequence[bool] = scalars(arrays["junction.ford"])
        self.avoidable: Sequence[int] = scalars(arrays["cost.avoidable"])
        told = arrays["cost.avoidable"] & (Avoid.TOLLS.bit | Avoid.UNPAVED.bit)
        self.hazardous: Sequence[int] = scalars(told | arrays["junction.ford"])


def view(network: Network, turns: Turns, edge: int) -> list[Arm]:
    """The arms at the head of an edge, but for the one that we come by."""
    heading, exits, access = network.bearing_in[edge], turns.exits(edge), network.access
    interpret, link_tags, bearing_out = network.interpret, network.link_tags, network.bearing_out
    approach = interpret(link_tags[edge >> 1])
    on_street, pushing = approach.rank != _SERVICE, approach.pushed[edge & 1]
    on_public = access[edge] == _OPEN
    arms = []
    for arm in network.arms(network.head[edge]):
        if arm != edge ^ 1:
            way = interpret(link_tags[arm >> 1])
            private = access[arm] != _OPEN and access[arm ^ 1] != _OPEN
            minor = (on_street and way.rank == _SERVICE) or (on_public and private)
            angle = (bearing_out[arm] - heading + 180) % 360 - 180
            rejoins = network.head[arm] if network.length[arm] < ISLAND_M else None
            wrong_way = way.pushed[arm & 1] and not way.pushed[~arm & 1]
            enterable = arm in exits and (pushing or not wrong_way)
            arms.append(Arm(arm, angle, way, enterable, minor, rejoins))
    return arms


def choices(arms: Sequence[Arm]) -> list[Arm]:
    """The arms that a driver would think of taking."""
    # A road that was drawn twice is still one road.
    distinct = {(a.angle, a.way.core or a.edge): a for a in reversed(arms) if a.enterable}
    exits = list(distinct.values())[::-1]
    # So is one that splits round an island.
    exits = [
        a for a in exits if not any(same_place(a, b) and abs(b.angle) < abs(a.angle) for b in exits)
    ]
    return [arm for arm in exits if not arm.minor] or exits


def same_place(one: Arm, other: Arm) -> bool:
    """Whether two arms are the two sides of a traffic island."""
    return one.rejoins is not None and one.rejoins == other.rejoins and one.minor == other.minor


def is_main_road(approach: Way, onward: Way, others: Sequence[Way]) -> bool:
    """Whether our road goes on as `onward`, and is bigger than all the others at a junction."""
    unsigned = not (approach.name or approach.refs or onward.name or onward.refs)
    ours = same_road(approach, onward) or (unsigned and approach.rank == onward.rank)
    return (
        ours
        and not onward.link
        and all(max(approach.rank, onward.rank) < way.rank for way in others)
    )


def is_mini_roundabout(network: Network, edge: int) -> bool:
    index = network.node_tags[network.head[edge]]
    return index != 0 and network.tags(index).get("highway") == "mini_roundabout"

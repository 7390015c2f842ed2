"""What each move costs, in seconds: its time, plus a charge for being hard to drive or to tell."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from describer.tour import RoadKind
from directions.geo import Array, distinct, turn_angle
from directions.maps.access import Access, both_ways, is_one_way
from directions.maps.arrays import Arrays, pack_json, unpack_json
from directions.maps.conditions import Facts, conditions
from directions.maps.network import Network
from directions.maps.rings import way_areas
from directions.maps.ways import Rank, has_toll, is_toll_point, is_unpaved
from directions.routing.modes import CAR
from directions.routing.profile import LAST_RESORT_S, Profile
from directions.routing.restrictions import Timing
from directions.routing.sides import changes_side
from directions.routing.turns import turn_edges

BOARDING_S = 300.0

_ENDS_ONLY_FACTOR = 4.0
_AVOIDED_FACTOR = 20.0
_TURN_DEGREES = 45
_AGAINST_RING_S = 120.0
# Each street that must be counted to find a nameless turning adds this share of its charge.
_OBSCURITY_SHARE = 0.5
# A slip lane is at most this long, and joins its street at no wider an angle.
_SLIP_LANE_M, _JOINING = 130.0, 60
_DOUBLING = 110
# Its share of an instruction's charge, which makes up for a link's low speed.
_SLIP_LANE_SHARE = 0.7
# To a walker, turns onto and off a link this short are one.
_CORNER_LINK_M = 15.0


class Avoid(StrEnum):
    """The kinds of road that a user can ask to keep off."""

    HIGHWAYS = "highways"
    TOLLS = "tolls"
    FERRIES = "ferries"
    UNPAVED = "unpaved"

    @property
    def noun(self) -> str:
        return "unpaved roads" if self is Avoid.UNPAVED else self.value

    @property
    def bit(self) -> int:
        return 1 << list(Avoid).index(self)


@dataclass(frozen=True, slots=True)
class Scenario:
    """All that makes one trip's costs differ from another's."""

    avoid: frozenset[Avoid] = frozenset()
    facts: frozenset[tuple[str, bool]] = frozenset()
    profile: Profile = CAR


def build_costs(
    network: Network, profile: Profile, *, lights: Array, way_on: Array, drives_on_left: bool
) -> Arrays:
    """`lights` is each edge's share of traffic lights, and `way_on` its obvious next edge."""
    arrays, delays, charges = network.arrays, profile.delays, profile.charges
    source, target = turn_edges(arrays)
    angle = turn_angle(arrays["edge.bearing_in"][source], arrays["edge.bearing_out"][target])
    told = way_on[source] != target
    back = target == source ^ 1
    across = told & ((angle if drives_on_left else -angle) > _TURN_DEGREES)
    ferry = network.per_edge(lambda way: way.ferry, bool)
    # A rotary is one instruction, charged on entry.
    ring = network.per_edge(lambda way: way.roundabout, bool)
    told = np.where(ring[source] | ring[target], ~ring[source], told)
    turn_seconds = (
        np.where(back, delays.u_turn_s, told * np.abs(angle) / 90 * delays.right_angle_s)
        + across * delays.across_traffic_s
        + (ferry[target] & ~ferry[source]) * BOARDING_S
    )
    seconds = arrays["edge.seconds"] / np.where(ferry, 1, profile.pace) + lights * delays.light_s
    edge_cost = seconds + arrays["edge.length"] * charges.per_metre_s
    # The end of a ramp may have one way on, but its traffic must be merged with.
    ramp = network.per_edge(lambda way: way.link, bool)
    told |= ramp[source] & ~ramp[target] & ~ring[target]
    nameless = network.per_edge(lambda way: not (way.name or way.refs or way.link), bool)
    among_ramps = ramp[source] & ramp[target]
    if profile.travel.motorized:
        # A slip lane is one turn, and the one that any driver makes rather than go to the corner.
        slip = network.per_edge(lambda way: way.one_way and way.rank < Rank.SERVICE, bool)
        slip &= (ramp | nameless) & ~ring & (arrays["edge.length"] < _SLIP_LANE_M)
        street = ~ramp & ~nameless & ~network.per_edge(lambda way: way.highway, bool)
        joins = slip[source] & street[target] & ~ring[target] & (np.abs(angle) < _JOINING)
        begins = np.isin(target, source[joins]) & ramp[target] & (np.abs(angle) < _JOINING)
        # At the foot of a ramp, the wrong branch is no long way round.
        among_ramps &= ~begins
        # Unless it is then left against its direction.
        among_ramps |= np.isin(source, source[joins]) & ramp[source] & (np.abs(angle) > _DOUBLING)
        told = (told & ~joins) * np.where(begins & street[source], _SLIP_LANE_SHARE, 1.0)
    if not profile.sidewalks:
        against = _against_ring(network, ring, drives_on_left=drives_on_left)
        edge_cost = edge_cost + against * _AGAINST_RING_S
    entry = network.per_direction(charges.entry_s, float)
    turn_cost = turn_seconds + back * charges.turning_back_s
    turn_cost += (entry[target] != entry[source]) * entry[target]
    turn_cost += network.extract.per_node(charges.node_s)[arrays["edge.head"][source]]
    if profile.sidewalks:
        told = _told_on_foot(network, told, angle)
        turn_seconds = turn_seconds + arrays["side.turn_seconds"]
        turn_cost += arrays["side.turn_cost"]
    harder = (nameless & ~ring)[target] * charges.nameless_s
    harder += among_ramps * charges.ramp_fork_s
    if not profile.sidewalks:
        harder += arrays["junction.obscurity"] * charges.nameless_s * _OBSCURITY_SHARE
    turn_cost += told * (charges.instruction_s + harder)
    return {
        "cost.edge_seconds": seconds.astype(np.float32),
        "cost.edge": (edge_cost * network.per_direction(charges.factor, float)).astype(np.float32),
        "cost.entry": entry.astype(np.float32),
        "cost.turn_seconds": turn_seconds.astype(np.float32),
        "cost.turn": turn_cost.astype(np.float32),
        "cost.avoidable": _avoidable(network, profile),
        **_access_tables(network),
    }


def _against_ring(network: Network, ring: Array, *, drives_on_left: bool) -> Array:
    """A roundabout that is mapped as two-way still runs one way: as drawn, if it is tagged."""
    arrays = network.arrays
    two_way = both_ways(arrays["edge.access"], Access.OPEN)
    backward = np.ones(len(two_way), bool)
    # A cyclist may be allowed against a one-way ring.
    two_way &= network.per_direction(lambda tags, _: not is_one_way(tags), bool)[::2]
    untagged = np.flatnonzero(two_way & (arrays["link.tags"] < 0))
    backward[untagged] = (way_areas(network.extract, arrays, untagged) < 0) == drives_on_left
    return np.asarray(ring & two_way.repeat(2) & np.column_stack([~backward, backward]).ravel())


def _told_on_foot(network: Network, told: Array, angle: Array) -> Array:
    """How much of an instruction each turn is. A walker hears one for all that is at a corner."""
    source, target = turn_edges(network.arrays)
    names = network.per_edge(lambda way: way.core or "", object)
    same_name, sharp = names[source] == names[target], np.abs(angle) > _TURN_DEGREES
    told = np.where(same_name, told & (sharp | (names[source] == "")), told | sharp)
    short = network.arrays["edge.length"] < _CORNER_LINK_M
    path = network.arrays["side.roadway"] == 0
    share = np.where((short & path)[source] | (short & path)[target], 0.5, 1.0)
    # Every way over a square is as easy to tell, so the shortest is taken.
    square = network.per_edge(lambda way: way.road.kind is RoadKind.SQUARE, bool)
    on_streets = np.maximum(told * share, changes_side(network) & ~sharp)
    edge_of_square = 0.5 * (square[source] != square[target])
    return np.asarray(np.where(square[source] | square[target], edge_of_square, on_streets))


def _avoidable(network: Network, profile: Profile) -> Array:
    booths = network.extract.per_node(is_toll_point)[network.arrays["shape.node"]]
    toll = np.repeat(np.logical_or.reduceat(booths, network.arrays["link.start"][:-1]), 2)
    kinds = {
        Avoid.HIGHWAYS: network.per_edge(lambda w: w.highway or w.rank == Rank.MOTORWAY, bool),
        Avoid.TOLLS: (toll | network.per_direction(has_toll, bool)) & profile.travel.motorized,
        Avoid.FERRIES: network.per_edge(lambda way: way.ferry, bool),
        Avoid.UNPAVED: network.per_direction(lambda tags, _: is_unpaved(tags), bool),
    }
    return np.asarray(sum(edges * kind.bit for kind, edges in kinds.items()), np.uint8)


def _access_tables(network: Network) -> Arrays:
    """Which ways and nodes need their tags read again for each scenario, and for what."""
    arrays = network.arrays
    way_sets = distinct(arrays["link.tags"])[0].tolist()
    node_sets = distinct(network.extract.node_tags)[0].tolist()
    timed_ways = [index for index in way_sets if conditions(network.tags(index))]
    node_access = network.traffic.node_access
    gates = [index for index in node_sets if node_access(network.tags(index), {}) != {Access.OPEN}]
    named = set().union(*(conditions(network.tags(index)) for index in [*timed_ways, *gates]))
    for *_, timings in unpack_json(arrays["turn.timed_bans"]):
        named.update(name for when, unless in timings for name in (when, *unless) if name)
    return {"cost.rules": pack_json({"ways": timed_ways, "gates": gates, "named": sorted(named)})}


def map_conditions(arrays: Mapping[str, Array]) -> list[str]:
    """Every condition on which some rule of the map depends."""
    return list(unpack_json(arrays["cost.rules"])["named"])


def scenario_costs(network: Network, scenario: Scenario) -> tuple[Array, Array]:
    """The cost of each edge and of each turn. Infinite where it is illegal."""
    arrays, facts = network.arrays, dict(scenario.facts)
    source, target = turn_edges(arrays)
    level, gate = _levels(network, facts)
    ends_only = level == Access.ENDS_ONLY
    avoided = arrays["cost.avoidable"] & sum(kind.bit for kind in scenario.avoid) > 0
    edge_cost = arrays["cost.edge"].astype(np.float64)
    edge_cost[ends_only] *= _ENDS_ONLY_FACTOR
    edge_cost[avoided] *= _AVOIDED_FACTOR
    edge_cost[level == Access.CLOSED] = np.inf

    passing = np.where(target == source ^ 1, Access.OPEN, gate[arrays["edge.head"][source]])
    turn_cost = arrays["cost.turn"].astype(np.float64)
    turn_cost[~ends_only[source] & (ends_only[target] | (passing > 0))] += 2 * LAST_RESORT_S
    turn_cost[~avoided[source] & avoided[target]] += LAST_RESORT_S
    turn_cost[(passing == Access.CLOSED) | (level[target] == Access.CLOSED)] = np.inf
    for state, following, timings in unpack_json(arrays["turn.timed_bans"]):
        if any(Timing(*timing).applies(facts) for timing in timings):
            leaving = slice(*arrays["turn.start"][state : state + 2])
            turn_cost[leaving][arrays["turn.target"][leaving] == following] = np.inf
    return edge_cost, turn_cost


def _levels(network: Network, facts: Facts) -> tuple[Array, Array]:
    """The access of each edge and each node, at its strictest where a condition is in doubt."""
    arrays = network.arrays
    rules = unpack_json(arrays["cost.rules"])
    level = arrays["edge.access"].copy()
    for link in np.flatnonzero(np.isin(arrays["link.tags"], rules["ways"])).tolist():
        tags = network.tags(network.link_tags[link])
        level[2 * link : 2 * link + 2] = [
            max(network.traffic.access(tags, forward, facts)) for forward in (True, False)
        ]
    by_tags = np.zeros(network.extract.node_tags.max() + 1, np.uint8)
    node_access = network.traffic.node_access
    by_tags[rules["gates"]] = [max(node_access(network.tags(i), facts)) for i in rules["gates"]]
    return level, by_tags[network.extract.node_tags]

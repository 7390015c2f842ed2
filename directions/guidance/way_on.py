"""For every edge at once: the way on that needs no telling, and the side roads that are passed."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np

from describer.tour import PATHS
from directions.geo import Array, turn_angle
from directions.guidance.junction import (
    AHEAD,
    BEHIND,
    BRANCH,
    ISLAND_M,
    NO_EDGE,
    TO_THE_SIDE,
    Sides,
)
from directions.guidance.obscurity import turn_obscurity
from directions.maps.access import Access
from directions.maps.arrays import Arrays
from directions.maps.network import Network
from directions.maps.ways import Rank, Way, is_ford

# How far our own street may bend at a junction and still be followed without a word.
_BEND = 50
_MAIN_ROAD_BEND = 70
# A road that parts from ours by less is a turning to some drivers and a lane to others.
_PEELS_OFF = 25
# An equal branch must turn this much more than ours, or a driver may take it by mistake.
_CLEAR_MARGIN = 22
# The margin grows by our own angle, up to this much.
_BENT_MARGIN = 12
# Degrees off that margin if ours keeps the name, is a bigger road, or the other is a ramp.
_SAME_ROAD_CREDIT = 14
_RANK_CREDIT = 22
_RAMP_CREDIT = 40
# A main road is followed through a bend unless a lesser one is straighter by more than this.
_MAIN_ROAD_LEAD, _LEAD_PER_RANK = 35, 10
# More than any angle, so that `first * _STEP + angle` sorts by `first` and then by the angle.
_STEP = 1000
# Pairs of arms that are compared at once, which bounds the memory.
_BATCH = 1 << 18


class _Roads:
    """Each edge's way. Names and numbers are codes, with 0 for none."""

    def __init__(self, network: Network) -> None:
        self.rank = network.per_edge(lambda way: way.rank, np.int16)
        self.link = network.per_edge(lambda way: way.link, bool)
        self.highway = network.per_edge(lambda way: way.highway, bool)
        self.ring = network.per_edge(lambda way: way.roundabout, bool)
        self.one_way = network.per_edge(lambda way: way.one_way, bool)
        self.pushed = network.per_edge(lambda way: way.pushed, bool)[::2].ravel()
        self.path = network.per_edge(lambda way: way.road.kind in PATHS, bool)
        self.alley = network.per_edge(lambda way: way.tags.get("service") == "alley", bool)
        self.kind = _coded(network, lambda way: way.road.kind)[0]
        self.name = _coded(network, lambda way: way.name)[0]
        self.core = _coded(network, lambda way: way.core)[0]
        self.refs, self._ref_sets = _coded(network, lambda way: frozenset(way.refs))

    def same_name(self, one: Array, other: Array) -> Array:
        return np.asarray((self.core[one] == self.core[other]) & (self.core[one] > 0))

    def same(self, one: Array, other: Array) -> Array:
        """Whether the edges share a name or a route number."""
        a, b = np.broadcast_arrays(self.refs[one], self.refs[other])
        shared = (a > 0) & (b > 0)
        differ, sets = shared & (a != b), self._ref_sets
        pairs = zip(a[differ].tolist(), b[differ].tolist(), strict=True)
        shared[differ] = [not sets[i].isdisjoint(sets[j]) for i, j in pairs]
        return np.asarray(shared | self.same_name(one, other))


def _coded(network: Network, value: Callable[[Way], Hashable]) -> tuple[Array, list[Any]]:
    """A number for each edge's value, and the value of each number."""
    codes: dict[Hashable, int] = {None: 0}
    coded = network.per_edge(lambda way: codes.setdefault(value(way) or None, len(codes)), np.int32)
    return coded, list(codes)


class _Arms(NamedTuple):
    """Junctions with the same number of arms, as `junction.view` gives them: a column for each
    junction, and a row for each arm."""

    approach: Array
    edge: Array
    angle: Array
    enterable: Array
    minor: Array
    # The node that it leads to if that is near, or else a negative number of its own.
    rejoins: Array
    # It has the approach's name or number.
    ours: Array

    def of(self, values: Array, row: Array) -> Array:
        """Each junction's value for one of its arms."""
        return np.asarray(values[row, np.arange(len(row))])

    def but(self, row: Array) -> Array:
        """Each junction's other arms."""
        return np.asarray(np.arange(len(self.edge))[:, None] != row)


def build_junctions(network: Network) -> Arrays:
    """The tables that `Junctions` reads."""
    roads, count, heads = _Roads(network), network.edge_count, network.arrays["edge.head"]
    way_on, cross_street = (np.full(count, NO_EDGE, np.int32) for _ in range(2))
    sides = np.zeros(count, np.uint8)
    at_rotary = network.extract.per_node(lambda t: t.get("highway") == "mini_roundabout")[heads]
    for arms in _views(network, roads):
        onward = _obvious(roads, arms)
        way_on[arms.approach] = np.where(onward >= 0, arms.of(arms.edge, onward), NO_EDGE)
        at_rotary[arms.approach] |= roads.ring[arms.edge].any(axis=0)
        if len(arms.edge) > 1:
            sides[arms.approach] = _sides(roads, arms, onward)
            cross_street[arms.approach] = _cross_street(roads, arms, onward)
    # No ramp, rotary or ferry begins or ends here, and no one-way street joins another.
    silent = ~at_rotary & ~roads.ring & (roads.kind == roads.kind[way_on])
    silent &= ~roads.one_way | (roads.name == roads.name[way_on])
    left, right = (sides & side.value > 0 for side in (Sides.LEFT, Sides.RIGHT))
    ford = network.extract.per_node(is_ford)[heads]
    return {
        "junction.ford": ford | network.per_edge(lambda way: is_ford(way.tags), bool),
        "junction.obscurity": turn_obscurity(network, way_on, cross_street != NO_EDGE, left, right),
        "junction.way_on": way_on,
        "junction.silent": np.where(silent, way_on, NO_EDGE),
        "junction.sides": sides,
        "junction.cross_street": cross_street,
    }


def _views(network: Network, roads: _Roads) -> Iterator[_Arms]:
    """The junction at the head of each edge that may be used, unless it is a dead end."""
    arrays = network.arrays
    head, access = arrays["edge.head"], arrays["edge.access"]
    others = np.where(access < Access.CLOSED, np.diff(arrays["arms.start"])[head] - 1, 0)
    for size in np.unique(others[others > 0]).tolist():
        edges, step = np.flatnonzero(others == size), max(_BATCH // size**2, 1)
        for approach in np.split(edges, range(step, len(edges), step)):
            every = arrays["arms.edge"][
                arrays["arms.start"][head[approach], None] + np.arange(size + 1)
            ]
            edge = every[every != approach[:, None] ^ 1].reshape(-1, size).T.copy()
            private = (access[edge] != Access.OPEN) & (access[edge ^ 1] != Access.OPEN)
            minor = (roads.rank[edge] == Rank.SERVICE) & (roads.rank[approach] != Rank.SERVICE)
            wrong_way = roads.pushed[edge] & ~roads.pushed[edge ^ 1]
            heading = arrays["edge.bearing_in"][approach].astype(np.float64)
            yield _Arms(
                approach,
                edge,
                turn_angle(heading, arrays["edge.bearing_out"][edge]),
                _may_enter(network, approach, edge) & (roads.pushed[approach] | ~wrong_way),
                minor | (private & (access[approach] == Access.OPEN)),
                np.where(arrays["edge.length"][edge] < ISLAND_M, head[edge], -1 - edge),
                roads.same(approach, edge),
            )


def _may_enter(network: Network, approach: Array, edge: Array) -> Array:
    arrays = network.arrays
    first, after = arrays["turn.start"][approach], arrays["turn.start"][approach + 1]
    found = np.zeros(edge.shape, bool)
    for step in range((after - first).max()):
        turn = np.minimum(first + step, after - 1)
        found |= (edge == arrays["state.edge"][arrays["turn.target"][turn]]) & (after > first)
    return found


def _least(values: Array, among: Array) -> Array:
    """The row of each junction's least value among some of its arms, or -1 if there are none."""
    return np.where(among.any(axis=0), np.where(among, values, np.inf).argmin(axis=0), -1)


def _choices(roads: _Roads, arms: _Arms) -> Array:
    """`junction.choices`. In a comparison of two arms, the first axis is the other arm."""
    angle, edge = arms.angle, arms.edge
    twice = (angle[:, None] == angle) & roads.same_name(edge[:, None], edge)
    earlier = np.triu(np.ones((len(edge), len(edge)), bool), 1)[..., None]
    exits = arms.enterable & ~(twice & earlier & arms.enterable[:, None]).any(axis=0)
    island = (arms.rejoins[:, None] == arms.rejoins) & (arms.minor[:, None] == arms.minor)
    exits &= ~(island & (np.abs(angle)[:, None] < np.abs(angle)) & exits[:, None]).any(axis=0)
    proper = exits & ~arms.minor
    return np.asarray(np.where(proper.any(axis=0), proper, exits))


def _obvious(roads: _Roads, arms: _Arms) -> Array:
    """The row of the arm that a driver takes when told nothing, or -1."""
    options = _choices(roads, arms)
    straightest = _least(np.abs(arms.angle), options)
    only = np.where(_needs_no_telling(roads, arms, straightest), straightest, -1)
    main = _main_road(roads, arms, options)
    best = _likeliest(roads, arms, options, straightest)
    doubt = _rivals(roads, arms, best) | _joins_through_road(roads, arms, best)
    best[(doubt & options & arms.but(best)).any(axis=0)] = -1
    return np.where(options.sum(axis=0) <= 1, only, np.where(main >= 0, main, best))


def _needs_no_telling(roads: _Roads, arms: _Arms, only: Array) -> Array:
    """With one way to go, a turn is still told where our road ends at another."""
    bend, others = np.abs(arms.of(arms.angle, only)), arms.but(only)
    joins = others & ~arms.minor & roads.same(arms.edge, arms.of(arms.edge, only))
    noticed = others & ~(arms.minor & (np.abs(arms.angle) > AHEAD))
    corner = np.where(
        arms.of(arms.ours, only), ~joins.any(axis=0) & (bend < BEHIND), ~noticed.any(axis=0)
    )
    return np.asarray((bend <= BRANCH) | (len(arms.edge) == 1) | corner)


def _main_road(roads: _Roads, arms: _Arms, options: Array) -> Array:
    """Our own road, where only lesser ones join it at a bend, and none of them lies ahead."""
    rank, bend = roads.rank[arms.edge], np.abs(arms.angle)
    main = _least(rank, options)
    ends, others = np.array([arms.approach, arms.of(arms.edge, main)]), options & arms.but(main)
    ranks = roads.rank[ends]
    unsigned = ~(roads.name[ends] | roads.refs[ends]).any(axis=0)
    found = arms.of(arms.ours, main) | (unsigned & (ranks[0] == ranks[1]))
    found &= ~roads.link[ends[1]] & ~(others & (rank <= ranks.max(axis=0))).any(axis=0)
    straightest = np.where(others, bend, np.inf).min(axis=0)
    # With no name to follow, only its size marks it.
    bigger = np.where(others, rank, max(Rank)).min(axis=0) - ranks[1]
    lead = np.where(unsigned, np.minimum(bigger * _LEAD_PER_RANK, _MAIN_ROAD_LEAD), _MAIN_ROAD_LEAD)
    found &= arms.of(bend, main) <= np.minimum(straightest + lead, BEHIND)
    return np.where(found & (straightest > AHEAD), main, -1)


def _likeliest(roads: _Roads, arms: _Arms, options: Array, straightest: Array) -> Array:
    rank, link, bend = roads.rank[arms.edge], roads.link[arms.edge], np.abs(arms.angle)
    on_ramp = roads.link[arms.approach]
    highway = _least(bend, options & roads.highway[arms.edge] & roads.highway[arms.approach])
    ours = _least(bend, options & arms.ours & (bend < BEHIND) & (on_ramp | ~link))
    equalled = (options & arms.but(ours) & (rank <= arms.of(rank, ours))).any(axis=0)
    followed = (ours >= 0) & (arms.of(bend, ours) <= np.where(equalled, _BEND, _MAIN_ROAD_BEND))
    # Where our street turns off, going straight on leaves it.
    bent = (arms.of(bend, straightest) > _PEELS_OFF) & (arms.of(bend, ours) < 90)
    turns_off = (ours >= 0) & (bent | (arms.of(rank, ours) <= arms.of(rank, straightest)))
    lesser = (link != on_ramp) * (max(Rank) + 1) + rank
    ahead = _least(lesser * _STEP + bend, options & (bend <= AHEAD))
    return np.select([highway >= 0, followed, turns_off], [highway, ours, -1], ahead)


def _rivals(roads: _Roads, arms: _Arms, best: Array) -> Array:
    """The arms that a driver could take for the way on instead of `best`."""
    edge, bend = arms.of(arms.edge, best), np.abs(arms.of(arms.angle, best))
    margin = _CLEAR_MARGIN + np.minimum(bend, _BENT_MARGIN)
    margin = margin - _SAME_ROAD_CREDIT * (arms.of(arms.ours, best) & ~arms.ours)
    ramp = roads.link[arms.edge] & ~roads.link[edge] & ~roads.link[arms.approach]
    rank = roads.rank[arms.edge]
    lesser = np.clip(rank - roads.rank[edge], 0, 2) * (roads.rank[arms.approach] < rank)
    margin -= np.where(ramp, _RAMP_CREDIT, _RANK_CREDIT * lesser)
    return np.asarray((np.abs(arms.angle) < bend + margin) & ~(ramp & roads.highway[edge]))


def _joins_through_road(roads: _Roads, arms: _Arms, best: Array) -> Array:
    """The other half of a road that goes both ways from here, where ours ends on it at a slant."""
    angle = arms.of(arms.angle, best)
    opposite = np.abs(np.abs(arms.angle - angle) - 180) < np.abs(angle)
    through = opposite & roads.same(arms.edge, arms.of(arms.edge, best))
    return np.asarray(through & ~arms.of(arms.ours, best))


def _sides(roads: _Roads, arms: _Arms, onward: Array) -> Array:
    angle = np.where(onward >= 0, arms.of(arms.angle, onward), 0.0)
    others, right, off = arms.but(onward), arms.angle > angle, np.abs(arms.angle - angle)
    street, plain = others & ~arms.minor, arms.enterable & (off > _PEELS_OFF) & (off < BEHIND)
    alley = others & arms.minor & ((roads.name[arms.edge] > 0) | roads.alley[arms.edge])
    # From a road, some cyclists would count a path and some not.
    path = street & roads.path[arms.edge] & ~roads.path[arms.approach]
    street, alley = street & ~path, alley | path
    # Some would take the corner in our own road for a turning.
    corner = ~others & (np.abs(angle) > TO_THE_SIDE) & ~arms.ours
    found = np.zeros(len(onward), np.uint8)
    for seen, is_right, on_left, on_right in (
        (street, right, Sides.STREET_LEFT, Sides.STREET_RIGHT),
        (street & arms.enterable, right, Sides.LEFT, Sides.RIGHT),
        (alley | (street & ~plain), right, Sides.DOUBTFUL_LEFT, Sides.DOUBTFUL_RIGHT),
        (corner, angle > 0, Sides.DOUBTFUL_LEFT, Sides.DOUBTFUL_RIGHT),
        (alley, right, Sides.ALLEY, Sides.ALLEY),
    ):
        found[(seen & is_right).any(axis=0)] |= on_right.value
        found[(seen & ~is_right).any(axis=0)] |= on_left.value
    return found


def _cross_street(roads: _Roads, arms: _Arms, onward: Array) -> Array:
    named = arms.but(onward) & (roads.name[arms.edge] > 0) & ~arms.minor & ~roads.link[arms.edge]
    named &= ~roads.same_name(arms.edge, arms.approach)
    named &= ~(roads.same_name(arms.edge, arms.of(arms.edge, onward)) & (onward >= 0))
    biggest = _least(roads.rank[arms.edge], named)
    return np.where(biggest >= 0, arms.of(arms.edge, biggest), NO_EDGE)

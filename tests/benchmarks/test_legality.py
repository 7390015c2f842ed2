"""The checker must catch each kind of illegal move, and pass the legal way round."""

import pytest

from benchmarks.legality.__main__ import judge, main
from benchmarks.legality.checker import Checker
from benchmarks.raw_map import RawMap
from benchmarks.raw_paths import RawWalks
from tests.drawn import Drawn

BLOCKS = """
    a---b---c---g
    |   |   |   |
    d---e---f---h
"""
WAYS = dict.fromkeys(["ab", "bc", "cg", "de", "ef", "fh", "ad", "be", "cf", "gh"], "Elm Street")


@pytest.fixture
def offences(tmp_path):
    def check(marks, ways=(), **more):
        town = Drawn(BLOCKS, WAYS | dict(ways), **more)
        checker = Checker(RawMap(town.write(tmp_path / "town.osm")))
        line = [town.points.get(mark, mark) for mark in marks]
        return [offence.kind for offence in checker.offences(line)]

    return check


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({"oneway": "yes"}, []),
        ({"oneway": "-1"}, ["one-way"]),
        ({"oneway:conditional": "-1 @ (07:00-09:00)"}, ["one-way"]),
        ({"access": "no"}, ["access"]),
        ({"access": "no", "motorcar": "yes"}, []),
        ({"motor_vehicle:conditional": "no @ (Su)"}, ["access"]),
        ({"highway": "footway"}, ["access"]),
        ({"access": "yes", "motor_vehicle": "private;delivery"}, ["short cut"]),
    ],
)
def test_the_tags_of_a_way(offences, tags, expected):
    assert offences("abef", {"be": tags}) == expected


def test_a_private_road_may_start_or_end_a_trip(offences):
    private = {"be": {"access": "private"}}
    assert offences("abe", private) == offences("bef", private) == []


def test_a_trip_that_starts_within_a_one_way_street(offences):
    points = Drawn(BLOCKS, WAYS).points
    (top, lon), (bottom, _) = points["b"], points["e"]
    upper, lower = (0.7 * top + 0.3 * bottom, lon), (0.3 * top + 0.7 * bottom, lon)
    one_way = {"be": {"oneway": "yes"}}
    assert offences([upper, "e", "f"], one_way) == offences([upper, lower], one_way) == []
    assert offences([upper, "b", "c"], one_way) == offences([lower, upper], one_way) == ["one-way"]


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({"barrier": "bollard"}, ["barrier"]),
        ({"barrier": "bollard", "motorcar": "yes"}, []),
        ({"barrier": "gate"}, []),
        ({"barrier": "gate", "access": "private"}, ["barrier"]),
    ],
)
def test_barriers(offences, tags, expected):
    assert offences("dabcfh", nodes={"b": tags}) == expected


@pytest.mark.parametrize(
    ("restriction", "illegal", "legal"),
    [
        (("no_right_turn", "ab", "b", "be"), "abe", "abc"),
        (("only_straight_on", "ab", "b", "bc"), "abe", "cbe"),
        (("no_u_turn", "ab", "b", "ab"), "aba", "abc"),
        (("no_u_turn", "ab", ["be"], "de"), "abed", "cbed"),
        (("no_left_turn", "ab", ["ef", "be"], "cf"), "abefc", "abefh"),
        (("only_left_turn", "ab", ["be"], "ef"), "abed", "abef"),
        (({"restriction:conditional": "no_right_turn @ (Mo)"}, "ab", "b", "be"), "abe", "eba"),
    ],
)
def test_restrictions(offences, restriction, illegal, legal):
    assert offences(illegal, restrictions=[restriction]) == ["restriction"]
    assert offences(legal, restrictions=[restriction]) == []


def test_a_restriction_that_excepts_cars(offences):
    tags = {"restriction": "no_right_turn", "except": "bus;motorcar"}
    assert offences("abe", restrictions=[(tags, "ab", "b", "be")]) == []


def test_a_line_across_a_block(offences):
    assert offences("abf") == ["off the road"]


@pytest.mark.parametrize(
    ("tags", "expected"),
    [({"area": "yes"}, []), ({"area": "yes", "foot": "no"}, ["access"]), ({}, ["off the road"])],
)
def test_a_walk_may_end_within_a_square_but_not_within_a_block(tmp_path, tags, expected):
    town = Drawn(BLOCKS, {"ab": "Elm Street", "bcfeb": {"highway": "pedestrian", **tags}})
    checker = Checker(RawWalks(town.write(tmp_path / "town.osm")))
    a, b, d, f = map(town.points.get, "abdf")
    inside, outside = ((0.5 * (b[0] + far[0]), 0.5 * (b[1] + far[1])) for far in (f, d))
    assert [each.kind for each in checker.offences([a, b, inside])] == expected
    assert [each.kind for each in checker.offences([a, b, outside])] == ["off the road"]


def test_a_router_that_ignores_the_rules_is_caught(tmp_path):
    lawless, strict = Drawn(BLOCKS, WAYS), Drawn(BLOCKS, WAYS | {"bc": {"oneway": "-1"}})
    checker = Checker(RawMap(strict.write(tmp_path / "town.osm")))
    trip = strict.points["a"], strict.points["g"]
    assert judge(lawless.navigator, checker, trip)[0] == "illegal"
    assert judge(strict.navigator, checker, trip)[0] == "legal"
    assert judge(strict.navigator, checker, (trip[0], (10.0, 10.0)))[0] == "no route"
    assert judge(None, checker, trip)[0] == "crash"


def test_random_trips_on_a_real_map_are_legal(shared, capsys):
    assert main([str(shared / "maps" / "moscow.osm.gz"), "--trips", "40"]) == 0
    assert "0 illegal" in capsys.readouterr().out

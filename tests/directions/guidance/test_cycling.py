"""Where a cyclist is sent, and what is said on joining a track or getting off."""

import pytest

from tests.drawn import Drawn

LOOP = """
    a---b---------------------------c---d
        e---------------------------f
"""
ENDS = {"ab": "Ash Street", "cd": "Elm Street"}
CLOSED = {"access": "no"}


def loop(direct, around="Quiet Lane", **more):
    return Drawn(LOOP, ENDS | {"bc": direct, "befc": around}, **more)


@pytest.mark.parametrize(
    ("direct", "way"),
    [
        ({}, "abcd"),
        ({"highway": "primary"}, "abefcd"),
        ({"highway": "primary", "cycleway": "track"}, "abcd"),
        ({"surface": "sand"}, "abefcd"),
        ({"highway": "footway"}, "abefcd"),
        ({"highway": "steps"}, "abefcd"),
        ({"oneway": "-1"}, "abefcd"),
        ({"oneway": "-1", "oneway:bicycle": "no"}, "abcd"),
        ({"oneway": "-1", "cycleway": "opposite_lane"}, "abcd"),
    ],
)
def test_quiet_and_smooth_ways_that_may_be_ridden_come_first(direct, way):
    assert loop({"name": "High Road", **direct}).passes("a", "d", mode="bike") == way


@pytest.mark.parametrize(("excepted", "turns"), [("bicycle", True), ("psv", False)])
def test_a_turn_ban_may_except_bicycles(excepted, turns):
    ban = {"restriction": "no_right_turn", "except": excepted}
    town = loop("High Road", restrictions=[(ban, "ab", "b", "befc")], scale=5)
    assert (town.passes("a", "e", mode="bike") == "abe") is turns


def test_joining_and_leaving_a_track_are_told():
    assert loop({"highway": "cycleway"}).heard("a", "d", mode="bike") == [
        "In 300 feet, join the bike path.",
        "Go about half a mile, then leave the bike path, and continue straight onto Elm Street.",
    ]


@pytest.mark.parametrize(
    ("direct", "heard"),
    [
        ({"highway": "footway"}, "and continue straight onto the path"),
        ({"highway": "steps", "incline": "down"}, "then carry your bike down the steps"),
        ({"name": "High Road", "oneway": "-1"}, "and continue straight onto High Road"),
    ],
)
def test_with_no_other_way_the_cyclist_gets_off_and_walks(direct, heard):
    town = loop(direct, CLOSED)
    off, on = town.heard("a", "d", mode="bike")
    assert off == f"In 300 feet, get off and walk, {heard}."
    assert on.endswith("onto Elm Street. Then get back on your bike.")
    assert town.route("a", "d", mode="bike").to_dict()["acts"][1]["type"] == "dismount"


def test_a_track_that_ends_is_no_road():
    town = Drawn(
        """
        a-----------b
                    |
        c-----------d-------e
        """,
        {"abd": {"highway": "cycleway"}, "cde": "Elm Street"},
    )
    (turn,) = town.heard("a", "e", mode="bike")
    assert "when the path ends, leave the bike path, and turn left onto Elm Street." in turn


def test_one_who_leaves_a_track_goes_onto_its_street():
    town = Drawn(
        """
        a-------------------------------------b-------------------c
        d--------------------------------e
        """,
        {"abc": {"name": "High Road", "highway": "primary"}, "deb": {"highway": "cycleway"}},
        scale=5,
    )
    assert town.heard("d", "c", mode="bike")[-1].endswith(" onto High Road.")


def roundabout(south="South Road", junction="roundabout"):
    return Drawn(
        """
        .                   n
                            a
                        b       h
        w--------------c         g--------------e
                        d       f
                            i
                            s
        """,
        {"abcdifgha": {"oneway": "yes", "junction": junction}, "is": south}
        | {"wc": "West Road", "ge": "East Road", "na": "North Road"},
        scale=3,
    )


@pytest.mark.parametrize("junction", ["roundabout", None])
def test_no_cyclist_goes_the_wrong_way_round_a_roundabout(junction):
    assert roundabout(junction=junction).passes("d", "w", mode="bike") == "difghabcw"


@pytest.mark.parametrize(
    ("south", "nth"),
    [
        ({}, "second"),
        ({"oneway": "-1"}, "first"),
        ({"highway": "cycleway"}, "first"),
        ({"highway": "motorway_link", "oneway": "yes"}, "second"),
        ({"highway": "motorway_link", "oneway": "-1"}, "first"),
    ],
    ids=str,
)
def test_a_cyclist_counts_the_exits_that_a_driver_counts(south, nth):
    for mode in ("car", "bike"):
        assert f"take the {nth} exit" in roundabout(south).heard("w", "e", mode=mode)[0]


def test_the_wrong_end_of_a_one_way_street_is_no_fork():
    town = Drawn(
        """
        .                       c
        a-----------b
                                d
        """,
        {"abc": {}, "db": {"oneway": "yes"}},
    )
    assert town.heard("a", "c", mode="bike") == []


@pytest.mark.parametrize(
    ("earlier", "ours", "nth"),
    [
        ("residential", "residential", "second"),
        ("cycleway", "residential", "first"),
        ("footway", "service", "first"),
        ("residential", "path", "second"),
        ("path", "path", "second"),
    ],
)
def test_paths_are_counted_only_on_the_way_to_one(earlier, ours, nth):
    town = Drawn(
        """
        a---------------b---c---d
                        e   f
        """,
        {"abcd": "Main Street", "be": {"highway": earlier}, "cf": {"highway": ours}},
    )
    assert f"the {nth} right" in town.heard("a", "f", mode="bike")[0]

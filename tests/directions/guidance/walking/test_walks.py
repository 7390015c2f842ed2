"""What a walker hears, on streets with and without sidewalks of their own."""

import random
import re
from string import ascii_lowercase

import pytest

from directions.maps.paths import adapt
from tests.drawn import OHIO, Drawn

GRID = """
        p       q       r
        |       |       |
    a---b-------c-------d---e
        |       |       |
        s       t       u
"""
STREETS = {"abcde": "Main Street", "pbs": "Ash Street", "qct": "Elm Street", "rdu": "Oak Street"}
FOOTWAY = {"highway": "footway"}
SIDEWALK = {"highway": "footway", "footway": "sidewalk"}
CROSSING = {"highway": "footway", "footway": "crossing"}


def said(town, *trip, mode="foot"):
    return town.route(*trip, mode=mode).text.splitlines()


def main_street(**tags):
    return STREETS | {"abcde": {"name": "Main Street", **tags}}


@pytest.mark.parametrize(
    ("sidewalk", "goal", "words"),
    [
        ("left", "r", "Walk about 6 minutes. Cross Oak Street, then turn left."),
        ("right", "r", "Walk about 6 minutes, then turn left onto Oak Street."),
        (
            "right",
            "u",
            "Walk about 6 minutes. Turn right and cross Main Street, and continue onto Oak Street.",
        ),
    ],
)
def test_a_turn_at_a_corner_says_whether_to_cross_first(sidewalk, goal, words):
    oak = {"name": "Oak Street", "sidewalk": sidewalk, "highway": "secondary"}
    town = Drawn(GRID, main_street(sidewalk="left", highway="primary") | {"rdu": oak})
    assert town.heard("a", goal, mode="foot") == [words]


def test_blocks_are_counted_from_corner_to_corner():
    assert said(Drawn(GRID, main_street(sidewalk="right", highway="primary")), "s", "u") == [
        "Walk north on Ash Street, toward Main Street. Keep the street on your left.",
        "In about 300 feet, turn right onto Main Street.",
        "Walk two blocks, crossing Elm Street, then take another right, onto Oak Street.",
        "Your destination is about 300 feet ahead.",
    ]


def test_a_trip_that_starts_or_ends_at_a_corner_has_no_act_for_it():
    town = Drawn(GRID, main_street(sidewalk="right", highway="primary"))
    start, end = ((lat - 0.00007, lon) for lat, lon in map(town.points.get, "bd"))
    assert said(town, start, end) == [
        "Walk east on Main Street, toward Elm Street. Keep the street on your left.",
        "Walk about 5 minutes, crossing Elm Street, and you'll come to your destination, "
        "on Oak Street, on your right side.",
    ]
    assert len(town.heard(start, end, mode="blind")) == 3


def test_a_slip_lane_that_peels_off_is_no_turn_for_one_who_sees():
    town = Drawn(
        """
        a-------b-----------c
                        d
        """,
        {"abc": {"name": "High Road", "highway": "primary", "sidewalk": "right"}}
        | {"bd": {"highway": "primary_link", "oneway": "yes"}},
    )
    assert town.heard("a", "c", mode="foot") == []
    assert "cross the street" in town.heard("a", "c", mode="blind")[0]


def test_one_way_streets_lanes_and_turn_bans_do_not_concern_a_walker():
    ways = main_street(oneway="-1", lanes="3", **{"turn:lanes": "left|through|right"})
    town = Drawn(GRID, ways, restrictions=[("no_left_turn", "abcde", "d", "rdu")])
    assert town.passes("a", "r", mode="foot") == "abcdr"
    assert not re.search("lane|one-way|driv", town.route("a", "r", mode="foot").text)


SIDEWALKS = """
    .           n
            c---x---d
    a-------b   |   e-------f

    w-----------m-----------z
                |
                s
"""


def with_sidewalks(crossing):
    ways = {"wmz": "Main Street", "nxms": "Elm Street", "ab": SIDEWALK, "ef": SIDEWALK}
    return Drawn(
        SIDEWALKS,
        ways | {"bc": SIDEWALK, "cxd": CROSSING, "de": SIDEWALK},
        nodes={"x": crossing},
        scale=3,
    )


def test_a_sidewalk_takes_its_streets_name_and_the_jog_at_a_crossing_is_no_turn():
    town = with_sidewalks({"highway": "crossing", "crossing": "zebra"})
    assert said(town, "a", "f") == [
        "Walk east on Main Street, toward Elm Street. Keep the street on your right.",
        "In about 70 feet, cross Elm Street.",
        "Your destination is about 70 feet ahead.",
    ]
    assert said(town, "f", "a")[0].startswith("Walk west on Main Street")


@pytest.mark.parametrize(
    ("tags", "words"),
    [
        ({"crossing": "traffic_signals", "traffic_signals:sound": "yes"}, "at signals with sound"),
        ({"crossing": "traffic_signals"}, "at signals"),
        ({"crossing": "zebra"}, "at a marked crossing"),
        ({"crossing": "unmarked"}, "at an unmarked crossing"),
        ({}, "at a crossing of unknown kind"),
        (
            {"crossing": "zebra", "crossing:island": "yes"},
            "at a marked crossing, in two parts with an island between",
        ),
    ],
)
def test_a_blind_walker_hears_the_kind_of_crossing(tags, words):
    (told,) = with_sidewalks({"highway": "crossing", **tags}).heard("a", "f", mode="blind")
    assert told.endswith(f"cross Elm Street, {words}.")


def test_a_blind_walker_hears_every_street_and_a_sighted_one_does_not():
    town = Drawn(GRID, STREETS)
    assert len(said(town, "a", "e")) == 2
    assert town.heard("a", "e", mode="blind") == [
        "In about 300 feet, cross Ash Street, with no crossing mapped.",
        "In about 700 feet, cross Elm Street, with no crossing mapped.",
        "In about 700 feet, cross Oak Street, with no crossing mapped.",
    ]


def test_a_blind_walker_goes_round_by_the_signals_to_cross_a_big_road():
    town = Drawn(
        """
        .   a-------p
            |       |
        w---b-------c---d
            |       |
            e-------q
        """,
        {"wbcd": {"name": "High Road", "highway": "primary"}, "abe": "Ash Street"}
        | {"pcq": "Elm Street", "ap": "North Street", "eq": "South Street"},
        nodes={"c": {"highway": "traffic_signals"}},
        scale=15,
    )
    assert town.passes("a", "e", mode="foot") == "abe"
    assert "c" in town.passes("a", "e", mode="blind")
    assert "cross High Road, at traffic lights" in town.route("a", "e", mode="blind").text


PARK = """
    .           c-----d
               /
    a---------b-------e
"""


def test_turns_in_the_open_are_clock_positions_and_steps_go_up_or_down():
    steps = {"highway": "steps", "incline": "up", "step_count": "12"}
    town = Drawn(PARK, {"abe": FOOTWAY, "bc": FOOTWAY, "cd": steps}, scale=10)
    assert town.heard("a", "d", mode="foot") == [
        "Take the first left, onto another path.",
        "In about 150 feet, turn right and go up the steps.",
    ]
    assert town.heard("a", "d", mode="blind") == [
        "In about 300 feet, at the first opening on the left, "
        "turn to ten o'clock onto another path.",
        "In about 150 feet, turn to two o'clock and go up 12 steps.",
    ]
    assert said(town, "d", "a", mode="blind")[0] == "Walk west down 12 steps."


def test_a_blind_walker_hears_of_the_sidewalk_at_the_foot_of_steps():
    sidewalk = {"highway": "footway", "footway": "sidewalk"}
    town = Drawn(
        """
        a-------b---c-------------------d
                    e-------------------f
        """,
        {
            "ab": {"highway": "footway"},
            "bc": {"highway": "steps"},
            "cd": sidewalk,
            "ef": "Low Road",
        },
        scale=5,
    )
    assert town.heard("a", "d", mode="blind")[1:] == [
        "In about 70 feet, continue straight onto Low Road. Keep the street on your right."
    ]


def test_a_square_is_crossed_and_not_walked_round():
    square = {"highway": "pedestrian", "area": "yes", "name": "Market Square"}
    town = Drawn(
        """
        a---b-------c
            |       |
            |       |
            e-------d---f
        """,
        {"ab": "Ash Street", "bcdeb": square, "df": "Elm Street"},
        scale=10,
    )
    assert town.passes("a", "f", mode="foot") == "abdf"
    assert town.heard("a", "f", mode="foot")[0].endswith("bear right across Market Square.")


def test_steps_drawn_as_many_ways_do_not_fill_a_square_with_lines():
    town = Drawn(
        """
        0---------1-------------------2
        |                             |
        .                             .
        |                             |
        3-abcdefghijkl-mnopqrstuvwxyz-4
          ABCDEFGHIJKL MNOPQRSTUVWXYZ
        """,
        {f"0124{ascii_lowercase[::-1]}30": {"highway": "pedestrian", "area": "yes"}}
        | {mark + mark.upper(): {"highway": "steps"} for mark in ascii_lowercase}
        | {"01": "Ash Street"},
        scale=1,
    )
    extract = town.navigator._planner.map.network.extract
    assert len(adapt(extract, None).way_id) - len(extract.way_id) < 30
    assert town.passes("1", "C", mode="foot").endswith("cC")


LOOP = """
    a---b-----------c---d
        |           |
        e-----------f
"""


def loop(direct, around=FOOTWAY, **more):
    return Drawn(
        LOOP, {"ab": "Ash Street", "cd": "Elm Street", "bc": direct, "befc": around}, **more
    )


@pytest.mark.parametrize(("sidewalk", "way"), [("no", "abefcd"), ("both", "abcd")])
def test_a_longer_path_is_better_than_a_main_road_with_no_sidewalk(sidewalk, way):
    town = loop({"highway": "primary", "name": "High Road", "sidewalk": sidewalk})
    assert town.passes("a", "d", mode="foot") == way


def test_a_short_cut_is_worth_one_more_turn():
    town = Drawn(
        """
        a---b-------c
                    |
                    |
                    |
                    d
                    e
        """,
        {"abc": "Ash Street", "cde": "Elm Street", "bd": FOOTWAY},
    )
    assert town.passes("a", "e", mode="foot") == "abde"


@pytest.mark.parametrize(
    ("tags", "words"),
    [
        ({"highway": "steps"}, "steps"),
        (FOOTWAY | {"incline": "12%"}, "a steep slope"),
        (FOOTWAY | {"surface": "cobblestone"}, "a rough surface"),
        (FOOTWAY | {"width": "0.6"}, "a narrow gap"),
        (FOOTWAY | {"wheelchair": "no"}, "a part that is not for wheelchairs"),
    ],
)
def test_a_wheelchair_goes_round_or_hears_what_is_in_the_way(tags, words):
    assert loop(tags).passes("a", "d", mode="wheelchair") == "abefcd"
    only_way = loop(tags, FOOTWAY | {"access": "no"}).route("a", "d", mode="wheelchair")
    assert f"This stretch has {words}." in only_way.text


@pytest.mark.parametrize(("kerb", "told"), [("raised", True), ("lowered", False)])
def test_a_raised_kerb_at_the_only_crossing_is_told(kerb, told):
    route = with_sidewalks({"highway": "crossing", "kerb": kerb}).route("a", "f", mode="wheelchair")
    assert ("a raised curb" in route.text) is told
    assert any("may not be step-free" in note for note in route.notes)


def test_a_blind_walker_is_never_told_to_look_or_that_it_is_safe():
    town, chance = (
        Drawn(GRID, STREETS, nodes={"c": {"highway": "traffic_signals"}}),
        random.Random(0),
    )
    for _ in range(30):
        route = town.route(*chance.sample(sorted(town.points), 2), mode="blind")
        assert not re.search(r"\b(safe|see|look|sign|toward)\b", route.text)
        assert any("do not replace a cane" in note for note in route.notes)


def test_the_turn_between_two_crossings_is_told_though_a_path_goes_on_at_a_slant():
    town = Drawn(
        """
        .       n
        a-------b-------c
                s   p
        """,
        {"abc": {"name": "Main Street", "highway": "primary", "sidewalk": "left"}}
        | {"nb": "Elm Street", "bs": {"name": "High Road", "highway": "primary"}, "bp": FOOTWAY},
    )
    (told,) = town.heard("a", "p", mode="foot")
    assert "Cross Elm Street, then turn right and cross Main Street" in told


@pytest.mark.parametrize("mode", ["foot", "blind"])
def test_a_street_that_goes_on_to_one_side_of_the_crossing_is_pointed_out(mode):
    town = Drawn(
        """
                            n




                            c-------------------d
        a-------------------b




                            s
        """,
        {"ab": "Elm Street", "sbcn": "Main Street", "cd": "Oak Street"},
        scale=7,
    )
    (crossing,) = town.heard("a", "d", mode=mode)
    assert "then go a little to the left, and continue onto Oak Street." in crossing


@pytest.mark.parametrize(
    ("name", "at", "words"),
    [
        ("Mill Bridge", OHIO, "cross the roadway of the Mill Bridge,"),
        ("Ponte Nova", (41.15, -8.6), "cross the roadway of Ponte Nova,"),
        ("Bridge Street", OHIO, "cross Bridge Street,"),
    ],
)
def test_crossing_the_road_to_a_bridge_is_not_crossing_the_bridge(name, at, words):
    town = Drawn(GRID, STREETS | {"qct": name}, at=at)
    assert words in town.route("a", "e", mode="blind").text

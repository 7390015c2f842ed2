"""Routes obey the map."""

from datetime import UTC, datetime

import pytest

from directions import DirectionsError, Navigator, NoRoute, PlaceNotFound
from tests.drawn import Drawn

# From a to f, the short way is by b and e, and the long way by c and d.
BLOCK = """
    a---b-------c
        x       |
    f---e-------d
    """
SHORT, LONG = "abxef", "abcdef"


def block(middle=(), **options):
    ways = {
        "ab": "A",
        "bc": "A",
        "cd": "C",
        "de": "F",
        "ef": "F",
        "bxe": {"name": "B", **dict(middle)},
    }
    return Drawn(BLOCK, ways, **options)


@pytest.mark.parametrize(
    ("tags", "way"),
    [
        ({}, SHORT),
        ({"oneway": "yes"}, SHORT),
        ({"oneway": "-1"}, LONG),
        ({"oneway": "reversible"}, LONG),
        ({"access": "no"}, LONG),
        ({"access": "no", "motorcar": "yes"}, SHORT),
        ({"access": "yes", "motor_vehicle": "private;delivery"}, LONG),
        ({"motor_vehicle": "agricultural;yes"}, SHORT),
        ({"vehicle:forward": "no"}, LONG),
        ({"vehicle:backward": "no"}, SHORT),
        ({"access": "destination"}, LONG),
        ({"highway": "footway"}, LONG),
        ({"highway": "construction"}, LONG),
        ({"construction": "yes"}, LONG),
        ({"construction": "narrowing"}, SHORT),
        ({"maxheight": "5'6\""}, LONG),
        ({"access:conditional": "no @ (Mo-Fr 07:00-09:00)"}, LONG),
        ({"access:conditional": "no @ (weight>7.5)"}, SHORT),
    ],
    ids=str,
)
def test_access(tags, way):
    assert block(tags).passes("a", "f") == way


@pytest.mark.parametrize(
    ("tags", "way"),
    [
        ({"barrier": "bollard"}, LONG),
        ({"barrier": "bollard", "motor_vehicle": "yes"}, SHORT),
        ({"barrier": "gate"}, SHORT),
        ({"barrier": "gate", "access": "private"}, LONG),
        ({"barrier": "gate", "locked": "yes"}, LONG),
    ],
    ids=str,
)
def test_barriers(tags, way):
    assert block(nodes={"x": tags}).passes("a", "f") == way


def test_a_private_road_serves_the_ends_of_a_trip():
    town = block({"access": "private"})
    assert (town.passes("a", "x"), town.passes("x", "f")) == ("abx", "xef")


@pytest.mark.parametrize("mode", ["car", "foot"])
@pytest.mark.parametrize(
    ("link", "gate"), [({"access": "private"}, {}), ({}, {"barrier": "gate", "access": "private"})]
)
def test_a_private_way_between_public_ones_is_noted(mode, link, gate):
    ways = {"ab": "Elm Street", "bc": link, "cde": "Oak Street"}
    town = Drawn("a------------b-c--d---------e", ways, nodes={"c": gate})

    def notes(goal):
        return town.route("a", goal, mode=mode).to_dict()["notes"]

    assert notes("e") == [
        "The only route found passes a private way or gate. It may be closed to you."
    ]
    assert notes("c") == notes("d") == []


@pytest.mark.parametrize(
    ("restriction", "way"),
    [
        (("no_right_turn", "ab", "b", "bxe"), LONG),
        (("only_straight_on", "ab", "b", "bc"), LONG),
        (("no_u_turn", "ab", ["bxe"], "ef"), LONG),
        (("only_left_turn", "ab", ["bxe"], "de"), None),
        (({"restriction": "no_right_turn", "except": "bus;motorcar"}, "ab", "b", "bxe"), SHORT),
        (({"restriction": "no_right_turn", "except": "bicycle"}, "ab", "b", "bxe"), LONG),
        (({"restriction:hgv": "no_right_turn"}, "ab", "b", "bxe"), SHORT),
        (("no_right_turn", "cd", "b", "bxe"), SHORT),
    ],
    ids=str,
)
def test_restrictions(restriction, way):
    driven = block(restrictions=[restriction]).passes("a", "f")
    assert driven == way if way else driven.startswith("abxed")


def test_a_restriction_through_ways_binds_only_those_who_come_that_way():
    town = block(restrictions=[("no_u_turn", "ab", ["bxe"], "ef")])
    assert town.passes("x", "f") == "xef"
    town = block({"access": "no"}, restrictions=[("no_u_turn", "bc", ["cd", "de"], "ef")])
    assert town.passes("c", "f") == "cdef"
    with pytest.raises(NoRoute):
        town.route("a", "f")


RUSH_HOUR = "@ (Mo-Fr 07:00-09:00)"


@pytest.mark.parametrize(
    "town",
    [
        block({"motor_vehicle:conditional": f"no {RUSH_HOUR}"}),
        block(
            restrictions=[
                ({"restriction:conditional": f"no_right_turn {RUSH_HOUR}"}, "ab", "b", "bxe")
            ]
        ),
    ],
    ids=["access", "turn"],
)
def test_part_time_bans_follow_the_maps_own_clock(town):
    assert town.passes("a", "f") == LONG
    assert town.passes("a", "f", depart="2026-03-09T08:30") == LONG
    assert town.passes("a", "f", depart="2026-03-09T12:30") == SHORT
    assert town.passes("a", "f", depart="2026-03-08T08:30") == SHORT
    # Half past eight in Ohio.
    assert town.passes("a", "f", depart=datetime(2026, 3, 9, 12, 30, tzinfo=UTC)) == LONG


@pytest.mark.parametrize(
    ("condition", "shut", "open_"),
    [
        # The sun sets at about 17:10 in December there, and at 21:05 in June.
        ("sunset-sunrise", "2026-12-20T18:00", "2026-06-20T20:30"),
        ("sunrise-sunset", "2026-06-20T06:30", "2026-12-20T07:20"),
        ("2096-03-01 - 2096-04-15", "2096-04-15T12:00", "2096-04-16T12:00"),
        ("2096-03-01--2096-04-15", "2096-03-01T12:00", "2096-02-28T12:00"),
        ("2096-03-01/2096-04-15", "2096-03-20T12:00", "2097-03-20T12:00"),
    ],
)
def test_closures_by_the_sun_and_by_iso_dates(condition, shut, open_):
    town = block({"motor_vehicle:conditional": f"no @ ({condition})"})
    assert [town.passes("a", "f", depart=when) for when in (shut, open_)] == [LONG, SHORT]


@pytest.mark.parametrize(
    ("duration", "minutes"), [("PT5H", 300), ("PT1H30M", 90), ("PT45M", 45), ("01:15", 75)]
)
def test_a_ferry_takes_as_long_as_the_map_says(duration, minutes):
    ferry = {"highway": None, "route": "ferry", "duration": duration}
    town = Drawn("a---b---c---d", {"ab": "Elm Street", "bc": ferry, "cd": "Mill Road"})
    assert minutes < town.route("a", "d").duration_s / 60 < minutes + 7


def test_the_side_that_is_driven_on_decides_which_turns_are_slow(tmp_path):
    town = Drawn(
        """
        a---b---d
            |
            c
        """,
        {"abd": "Elm Street", "bc": "Mill Road"},
    )
    path, right_turn = town.write(tmp_path / "town.osm"), [town.points[mark] for mark in "ac"]
    right, left = (Navigator.open(path, drives_on_left=each) for each in (False, True))
    assert left.route(*right_turn).duration_s == right.route(*right_turn).duration_s + 5


def test_a_time_that_cannot_be_read():
    with pytest.raises(DirectionsError, match="departure time 'teatime'"):
        block().route("a", "f", depart="teatime")


@pytest.mark.parametrize(
    ("kind", "tags"),
    [
        ("highways", {"highway": "motorway"}),
        ("tolls", {"toll": "yes"}),
        ("unpaved", {"surface": "compacted", "highway": "secondary"}),
        ("ferries", {"highway": None, "route": "ferry", "duration": "1"}),
    ],
)
def test_avoiding(kind, tags):
    town = block(tags, scale=300)
    assert (town.passes("a", "f"), town.passes("a", "f", avoid=kind)) == (SHORT, LONG)


def test_what_cannot_be_avoided_is_noted():
    town = Drawn("a---b---c", {"ab": "Elm Street", "bc": {"toll": "yes"}})
    assert town.route("a", "c", avoid=["tolls"]).notes == ["No route avoids tolls altogether."]
    with pytest.raises(DirectionsError, match="highways, tolls, ferries or unpaved, not 'hills'"):
        town.route("a", "c", avoid="hills")


def test_no_reversal_where_two_carriageways_join():
    side = {"name": "Grand Avenue", "oneway": "yes"}
    town = Drawn(
        """
        a-------b
                    c-----d
        e-------f
        """,
        {"efc": side, "cba": side, "cd": "Grand Avenue"},
    )
    assert town.passes("e", "a") == "efcdcba"


def test_a_via_point_keeps_the_heading():
    town = block()
    assert town.passes("a", "a", via="x") == "abxedcba"
    acts = town.route("a", "a", via="x").to_dict()["acts"]
    assert [act["type"] for act in acts].count("stop") == 2


def test_a_reversal_at_a_via_point_is_spoken():
    town = Drawn("a-----b", {"ab": "Elm Street"})
    assert "U-turn" in town.route("a", "a", via="b").text


def test_a_trip_starts_and_ends_between_junctions():
    town = Drawn(
        """
           1     2
        a------------b
        """,
        {"ab": "Elm Street"},
        scale=10,
    )
    route = town.route("1", "2")
    assert route.distance_m == pytest.approx(60, abs=0.5)
    assert route.text.endswith("on your left side.")
    assert town.route("2", "1").text.endswith("on your right side.")


def test_a_place_behind_us_on_a_one_way_street_takes_a_loop():
    assert Drawn(
        """
        a-1--2-b
        d------c
        """,
        {"a12bcda": {"oneway": "yes"}},
    ).passes("2", "1") == ("2bcda1")


def test_the_same_place_twice():
    route = block().route("x", "x")
    assert (route.text, route.distance_m) == ("You are already there.", 0)


@pytest.mark.parametrize("ways", [{"xy": "Island Lane"}, {"xyb": {"oneway": "yes"}}], ids=str)
def test_an_end_moves_to_the_nearest_road_that_connects(ways):
    town = Drawn(
        """
                                      x-y
        a-------------------------------b---c
        """,
        {"abc": "Elm Street", **ways},
    )
    route = town.route("a", "x")
    assert route.streets == ["Elm Street"]
    assert "does not connect" in route.notes[0]


def test_roads_that_do_not_connect():
    town = Drawn("a---b" + " " * 40 + "c---d", {"ab": "Elm Street", "cd": "Mill Road"})
    with pytest.raises(NoRoute, match="no legal route"):
        town.route("a", "d")


@pytest.mark.parametrize(
    ("point", "cause"),
    [
        ((48.0, 2.0), "outside the map, which covers latitude 39.9991 to 40.0000"),
        ((-83.0, 40.0), "swapped: try 40,-83"),
        ((40.0, 83.0), "minus sign"),
        ((140.0, 0.0), "not a point on Earth"),
        ((float("nan"), 0.0), "not a point on Earth"),
    ],
)
def test_a_point_off_the_map(point, cause):
    with pytest.raises(PlaceNotFound, match=cause):
        block().route("a", point)

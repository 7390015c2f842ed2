"""Where no street sign tells the place, something else must."""

import pytest

from tests.drawn import ENGLAND, OHIO, Drawn

MAIN = {"name": "Main Street", "highway": "secondary"}
RAMP = {"highway": "primary_link", "oneway": "yes"}


def test_a_nameless_turning_is_placed_by_the_last_street():
    town = Drawn(
        """
              k   l   m     p
              |   |   |     |
        a-----1---2---3-----b---c---d-----e
              |   |   |     |   |   |
              q   r   s     f   g   h
        """,
        {"a123bcde": MAIN, "pbf": "Oak Street", "cg": {}, "dh": {}}
        | {"k1q": "Ash Street", "l2r": "Birch Street", "m3s": "Cedar Street"},
    )
    assert town.heard("a", "g")[0].endswith("just after Oak Street, turn right.")
    assert town.heard("a", "h")[0].endswith("after Oak Street, take the second right.")


def test_the_second_of_two_ramps_to_one_road():
    cloverleaf = Drawn(
        """
                          n
                          |
        a---------b-------|---c-------d
                    e     |     f
                       g  i  h
                          j
                          |
                          s
        """,
        {"abcd": {**MAIN, "highway": "primary"}, "begj": RAMP, "cfhi": RAMP}
        | {"nijs": {"name": "Ridge Road", "highway": "primary"}},
        restrictions=[("only_right_turn", "begj", "j", "nijs")],
    )
    assert cloverleaf.heard("a", "n")[0] == (
        "Take the second ramp on the right, in about a third of a mile, for Ridge Road."
    )


def test_the_middle_of_three_branches():
    town = Drawn(
        """
                     c
                        d
        a---------b---------e
        """,
        {"abe": MAIN, "bc": "Ash Street", "bd": "Birch Street"},
    )
    assert town.heard("a", "d") == ["In 800 feet, take the middle fork, onto Birch Street."]


def test_a_road_that_was_drawn_twice_is_no_fork():
    road = {**MAIN, "oneway": "yes"}
    town = Drawn("a-----b-----c-----d", {"abcd": road, "bc": road})
    assert town.heard("a", "d") == []


def test_the_far_side_of_a_rotary_that_the_road_cuts_through():
    town = Drawn(
        """
                   n
                   c
        a--------b---d-------e
                   f
        """,
        {"abde": MAIN, "bfdcb": {"junction": "roundabout", "highway": "secondary"}}
        | {"cn": "Mill Road"},
        nodes={"f": {"barrier": "block"}},
    )
    assert town.heard("a", "n")[0].endswith(
        "Go through the middle, turn left on the far side, and take the first exit, onto Mill Road."
    )


def motorway(numbers="", leads_to=None):
    """Five exits, half a kilometer apart. Their ramps end at nameless roads, or at `leads_to`."""
    ramp = {"highway": "motorway_link", "oneway": "yes"}
    ways = {"abcdefg": {"highway": "motorway", "ref": "I 9"}}
    ways |= {f"{node}{end}": ramp for node, end in zip("bcdef", "hijkl", strict=True)}
    for end, far, name in zip("hijkl", "mnopq", leads_to or [None] * 5, strict=True):
        ways[end + far] = {"name": name}
    junctions = zip("bcdef", numbers.split(), strict=False)
    return Drawn(
        """
        a---------b---------c---------d---------e---------f---------g
                      h         i         j         k         l
                       m         n         o         p         q
        """,
        ways,
        nodes={node: {"highway": "motorway_junction", "ref": ref} for node, ref in junctions},
        scale=50,
    )


def test_an_exit_with_no_sign_is_counted():
    assert motorway().heard("a", "o") == ["Take the third exit on the right, in about a mile."]


def test_a_long_count_of_exits_starts_from_one_with_a_number():
    assert motorway("1 2 3 4").heard("a", "q") == [
        "In about a mile and a half, after exit 4, take the next exit on the right."
    ]


def test_a_long_count_of_exits_starts_from_one_with_a_name():
    town = motorway(leads_to=[None, None, "Oak Street", None, None])
    assert town.heard("a", "q")[0].endswith(
        "after the exit for Oak Street, take the second exit on the right."
    )


def test_two_exits_with_one_number():
    heard = motorway("1 2 2 3 4").heard("a", "o")[0]
    assert heard.endswith("take the second exit marked 2 on the right.")


def test_exits_that_their_signs_tell_apart_are_not_counted():
    town = motorway(leads_to=["Ash Road", "Bay Road", "Cob Road", "Dam Road", "Elm Road"])
    assert town.heard("a", "q")[0].endswith("take the exit on the right for Elm Road.")


def test_two_turnings_a_few_metres_apart():
    town = Drawn(
        """
        a-------------------b-c-------d

                          e     f
        """,
        {"abcd": MAIN, "be": {}, "cf": {}},
        scale=8,
    )
    assert town.heard("a", "f")[0].endswith("the second of two close together.")
    assert "close together" not in town.heard("a", "e")[0]


def test_a_service_road_is_counted_among_the_others():
    service = {"highway": "service"}
    town = Drawn(
        """
        a-----b-----c-----d
              |     |
              e     f
        """,
        {"abcd": MAIN, "be": service, "cf": service},
    )
    assert town.heard("a", "f")[0].startswith("Take the second right")


def test_where_the_road_divides_neither_branch_is_a_turning():
    town = Drawn(
        """
                      d
        a-------b---c
                |
                e    f
        """,
        {"abc": {}, "be": {}, "cd": {}, "cf": {}},
    )
    assert "left" in town.heard("a", "d")[0]
    assert "first left" not in town.heard("a", "d")[0]


def test_a_wide_fork_is_told_as_a_turn():
    town = Drawn(
        """
                          c


        a---------b


                        d
        """,
        {"ab": "Elm Street", "bc": "Ash Street", "bd": "Birch Street"},
    )
    assert town.heard("a", "c") == ["In 800 feet, take the left fork, onto Ash Street."]
    wider = Drawn(
        """
                        c


        a---------b


                      d
        """,
        {"ab": "Elm Street", "bc": "Ash Street", "bd": "Birch Street"},
    )
    assert wider.heard("a", "c") == ["In 800 feet, bear left onto Ash Street."]


def test_a_roundabout_that_is_mapped_as_two_way_is_driven_the_right_way_round():
    town = Drawn(
        """
                   n
                   c
        a--------b   d-------e
                   f
        """,
        {"ab": MAIN, "de": MAIN, "cn": "Mill Road"}
        | {"bfdcb": {"junction": "roundabout", "oneway": "no"}},
    )
    assert town.passes("a", "n") == "abfdcn"


@pytest.mark.parametrize("as_drawn", ["bghidjckb", "bkcjdihgb"])
@pytest.mark.parametrize(
    ("country", "passed", "exit_"), [(OHIO, "abghidjcn", "second"), (ENGLAND, "abkcn", "first")]
)
def test_a_small_circle_with_no_tags_is_a_roundabout(as_drawn, country, passed, exit_):
    town = Drawn(
        """
                                  n




                                  c
                              k       j

        a-------------------b           d-------------------e

                              g       i
                                  h
        """,
        {"ab": MAIN, "de": MAIN, "cn": "Mill Road", as_drawn: {}},
        scale=4,
        at=country,
    )
    assert town.passes("a", "n") == passed
    assert f"at the roundabout, take the {exit_} exit, onto Mill Road." in town.route("a", "n").text


def test_a_slip_lane_is_taken_rather_than_the_corner_behind_it():
    town = Drawn(
        """
        a---------b-----c-----d
                     g  |
                        e
                        |
                        f
        """,
        {"abcd": {**MAIN, "highway": "primary"}, "cef": {**MAIN, "name": "Mill Road"}}
        | {"bge": {"highway": "tertiary_link", "oneway": "yes"}},
        scale=10,
    )
    assert town.passes("a", "f") == "abgef"
    assert town.heard("a", "f") == ["Take the first right, onto Mill Road."]


def test_a_turning_just_before_the_end_of_the_road_is_warned_of():
    town = Drawn(
        """
                                                                    e f




        a-----------------------------------------------------------b-c




                                                                      g
        """,
        {"abc": {}, "be": {}, "fcg": {}},
        scale=5,
    )
    assert town.heard("a", "f") == [
        "In 1000 feet, when the road ends, turn left, the second of two close together."
    ]


def test_a_slip_lane_at_the_foot_of_a_ramp_is_taken_too():
    town = Drawn(
        """
        w-------c---e-----------f
                | g
                b
                |
                |
                |
                |
                a
        """,
        {"wcef": MAIN, "ab": RAMP, "bc": RAMP, "bge": RAMP},
        scale=10,
    )
    assert town.passes("a", "f") == "abgef"
    assert town.heard("a", "f") == ["Take the first right, onto Main Street."]

"""Every real decision is spoken, and nothing else."""

import pytest

from tests.drawn import ENGLAND, GERMANY, MASSACHUSETTS, Drawn


def road(name, highway, **tags):
    return {"name": name, "highway": highway, **tags}


def one_way(name, highway="primary", **tags):
    return road(name, highway, oneway="yes", **tags)


def types(route):
    return [act["type"] for act in route.to_dict()["acts"]]


def test_a_crossroads():
    town = Drawn(
        """
                c
                |
        a-------b-------d
                |
                e
        """,
        {"abd": "Elm Street", "cbe": "Mill Road"},
    )
    assert town.route("a", "c").text.splitlines() == [
        "Head east on Elm Street, toward Mill Road.",
        "Take the first left, in 700 feet, onto Mill Road.",
        "Your destination is about 300 feet down.",
    ]
    assert town.heard("a", "d") == []


def test_a_street_that_ends():
    town = Drawn(
        """
              c
              |
        a-----b
              |
              d
        """,
        {"ab": "Elm Street", "cbd": "Mill Road"},
    )
    assert town.heard("a", "d") == ["In 500 feet, when the road ends, turn right onto Mill Road."]
    assert types(town.route("a", "d")) == ["start", "t-junction", "stop"]


def test_a_turn_is_told_though_every_arm_has_one_name():
    town = Drawn(
        """
        a-----b-----c
              |
              d
        """,
        {"abc": "Elm Court", "bd": "Elm Court"},
    )
    assert town.heard("a", "d") == ["In 500 feet, turn right to stay on Elm Court."]


def test_going_straight_is_told_where_the_street_bends_away():
    town = Drawn(
        """
        a-----b-----c
              |
              d
        """,
        {"abd": road("Elm Street", "secondary"), "bc": "Mill Road"},
    )
    assert town.heard("a", "c") == ["In 500 feet, continue straight onto Mill Road."]


def test_a_bend_at_a_driveway_and_a_new_name_are_no_acts():
    town = Drawn(
        """
              x
              |
        a-----b
               c
                d---e
        """,
        {"abc": "Elm Street", "cde": "Mill Road", "bx": {"highway": "service"}},
    )
    assert town.heard("a", "e") == []


def test_two_branches_ahead_are_a_fork():
    town = Drawn(
        """
                      c
        a-----b
                      d
        """,
        {"ab": "Elm Street", "bc": "Hill Road", "bd": "Vale Road"},
    )
    assert town.heard("a", "c") == ["In 500 feet, take the left fork, onto Hill Road."]
    assert town.heard("a", "d") == ["In 500 feet, take the right fork, onto Vale Road."]


def test_a_street_with_no_name_is_known_by_where_it_leads():
    town = Drawn(
        """
        a-----b-----c
              |
              e
              |
              f
        """,
        {"abc": "Elm Street", "be": {}, "ef": "Mill Road"},
    )
    assert town.heard("a", "f") == ["Take the first right, toward Mill Road."]


DIVIDED = """
              g
              |
              |
    a---------b---------c
    d---------e---------f
              |
              |
              h
    """


def divided_road(**options):
    ways = {"cba": one_way("Grand Avenue"), "def": one_way("Grand Avenue"), "gbeh": "Mill Road"}
    return Drawn(DIVIDED, ways, scale=10, **options)


def test_two_lefts_across_a_divided_road_are_one_u_turn():
    assert divided_road().heard("d", "a") == [
        "In 300 feet, make a U-turn, to go westbound on Grand Avenue."
    ]


def test_a_divided_road_is_crossed_in_silence_and_joined_in_one_turn():
    assert divided_road().heard("h", "g") == []
    assert types(divided_road().route("h", "a")) == ["start", "turn", "stop"]


def test_a_jog_across_a_street_is_straight_on():
    town = Drawn(
        """
                      e
                      |
                      c-------------d
        a-------------b
                      |
                      f
        """,
        {"ab": "Elm Street", "cd": "Elm Street", "ecbf": "Mill Road"},
        scale=8,
    )
    assert town.heard("a", "d") == ["In 400 feet, jog left to stay on Elm Street."]
    assert types(town.route("a", "d")) == ["start", "continue", "stop"]


def test_a_slip_lane_is_the_turn_at_the_light():
    town = Drawn(
        """
                                f
                                |
        a-------------------b---c------d
                              x |
                                e
                                |
                                |
                                g
        """,
        {
            "abcd": road("Grand Avenue", "primary"),
            "fceg": road("Mill Road", "primary"),
            "bxe": one_way(None, "primary_link"),
        },
        nodes={"c": {"highway": "traffic_signals"}},
        restrictions=[("no_right_turn", "abcd", "c", "fceg")],
        scale=10,
    )
    assert town.passes("a", "g") == "abxeg"
    assert town.heard("a", "g") == ["At the first light, in 700 feet, turn right onto Mill Road."]


ROTARY = """
              n
              |
              b    x
    w--------a c---------e
              d
              |
              s
    """


def rotary(ring="adcba", more=(), **options):
    ways = {ring: {"junction": "roundabout"}, "wa": "West Road", "nb": "North Road"}
    return Drawn(ROTARY, {**ways, "ce": "East Road", "ds": "South Road", **dict(more)}, **options)


def test_a_roundabout_has_its_exit_counted_and_its_road_named():
    assert rotary().heard("w", "n") == [
        "In 700 feet, at the roundabout, take the third exit, onto North Road."
    ]
    assert [rotary().route("w", end).to_dict()["acts"][1]["exit"] for end in "sen"] == [1, 2, 3]


def test_new_england_says_rotary():
    assert "at the rotary" in rotary(at=MASSACHUSETTS).route("w", "e").text


def test_left_hand_traffic_goes_round_the_other_way():
    (told,) = rotary("abcda", at=ENGLAND).heard("w", "n")
    assert "take the first exit" in told


@pytest.mark.parametrize(
    "south", [{"oneway": "-1", "name": "South Road"}, {"highway": "service"}], ids=str
)
def test_an_entry_or_a_driveway_is_not_counted_as_an_exit(south):
    assert "the first exit" in rotary(more={"ds": south}).heard("w", "e")[0]


def test_a_trip_can_start_or_end_in_a_roundabout():
    assert rotary().route("d", "n").text.startswith("Go around the roundabout, and take the second")
    assert rotary().heard("w", "c")[0].endswith("you'll come to a roundabout. Stay in it.")


def test_a_mini_roundabout_has_a_direction():
    town = Drawn(
        """
        a-----b-----c
              |
              d
        """,
        {"abc": "Elm Street", "bd": "Mill Road"},
        nodes={"b": {"highway": "mini_roundabout"}},
        at=GERMANY,
    )
    assert town.heard("a", "d") == [
        "In 150 meters, at the small roundabout, turn right onto Mill Road."
    ]


HIGHWAY = """
    a-------b-----------c------------d-------------e--------f
          g               h            i
        j                     k            l
        |                     |            |
        m                     n            o
    """


def highway(ref="I 83", exit_tags=(), **main):
    ramp = {"highway": "motorway_link", "oneway": "yes"}
    ways = {
        "abcdef": {"highway": "motorway", "ref": ref, **main},
        "jgb": {**ramp, "destination:ref": "I 83 North", "destination": "York"},
        "chk": ramp,
        "dil": {**ramp, "destination": "Hershey;Lancaster;Reading", **dict(exit_tags)},
        "mj": "Elm Street",
        "kn": "Oak Street",
        "lo": "Mill Road",
    }
    exits = {mark: {"highway": "motorway_junction", "ref": n} for mark, n in ("c4", "d5")}
    return Drawn(HIGHWAY, ways, nodes=exits, scale=50)


def test_a_highway_is_joined_and_left_by_its_signs_and_other_exits_pass_in_silence():
    assert highway().heard("m", "o") == [
        "Go about a third of a mile, and merge with I 83.",
        "Stay on I 83 for about three quarters of a mile, and take exit 5 on the right for "
        "Mill Road, toward Hershey and Lancaster.",
    ]


def test_an_on_ramp_is_told_by_its_sign():
    town = Drawn(
        """
        a-------------b-------c
                  d
        e-----f-------------g
        """,
        {
            "abc": {"highway": "motorway", "ref": "I 83"},
            "fdb": one_way(
                None, "motorway_link", destination="York", **{"destination:ref": "I 83"}
            ),
            "efg": road("Elm Street", "secondary"),
        },
    )
    assert town.heard("e", "c") == [
        "In 500 feet, take the ramp on the left for I 83, toward York.",
        "In 700 feet, merge with I 83.",
    ]


def test_of_two_numbers_the_one_followed_longest_is_said():
    town = Drawn(
        "a--------b--------c",
        {
            "ab": {"highway": "motorway", "ref": "I 83;US 322"},
            "bc": {"highway": "motorway", "ref": "US 322"},
        },
    )
    assert town.route("a", "c").text.startswith("Head east on US 322.")


def test_lanes_are_told_where_only_some_lead_our_way():
    lanes = {"turn:lanes": "through|through|slight_right|slight_right"}
    assert highway(**lanes).heard("a", "o")[0].endswith("Use the two right lanes.")


@pytest.mark.parametrize(
    ("at", "end", "warned"),
    [(GERMANY, "d", True), (GERMANY, "e", False), (ENGLAND, "d", False), (ENGLAND, "e", True)],
)
def test_an_exit_from_the_fast_lane_is_warned_of(at, end, warned):
    ramp = {"highway": "motorway_link", "oneway": "yes"}
    town = Drawn(
        """
                      d
        a-------b--c---------f
                         e
        """,
        {"abcf": {"highway": "motorway", "ref": "A1"}, "bd": ramp, "ce": ramp},
        scale=50,
        at=at,
    )
    assert ("lane early" in town.heard("a", end)[0]) == warned


def test_a_ferry():
    town = Drawn(
        "a----b~~~~~~~~~~c----d",
        {
            "ab": "Quay Street",
            "bc": {"highway": None, "route": "ferry", "name": "Fox Island", "duration": "0:20"},
            "cd": "Island Road",
        },
    )
    assert town.heard("a", "d") == [
        "In 400 feet, take the Fox Island ferry. The crossing takes about 20 minutes.",
        "When you leave the ferry, continue straight onto Island Road.",
    ]


def test_straight_across_is_halfway_though_the_entry_and_exit_curve():
    town = Drawn(
        """
                    b

        w------v  k   m  y------e
                  a   c
                    d
        """,
        {"adcmbka": {"junction": "roundabout"}, "wva": "West Road", "cye": "East Road"},
        scale=8,
    )
    assert town.route("w", "e").tour.acts[1].degrees_round == pytest.approx(180, abs=20)


def test_a_name_taken_only_at_the_very_end_goes_unmentioned():
    town = Drawn(
        """
        a---------------------b-c---d
                                e
        """,
        {"ab": "Elm Street", "bcd": "Station Square", "ce": "Mill Road"},
    )
    assert town.heard("a", "e")[0].startswith("Go about a third of a mile, and turn")


@pytest.mark.parametrize("ways", [("abc", "cd"), ("ab", "bc", "cd")], ids=["whole", "split"])
def test_a_hairpin_is_told_though_the_way_is_split_just_before_it(ways):
    town = Drawn(
        """
        a-------------------------------b
                                        c-----------------e





                        d
        """,
        {"ce": "Farm Lane"} | {way: {"name": "Pass Road", "highway": "secondary"} for way in ways},
        scale=3,
    )
    assert town.heard("a", "d") == ["In 300 feet, turn right to stay on Pass Road."]

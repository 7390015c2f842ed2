"""Where other navigators go wrong in following a trip."""

from itertools import pairwise

import pytest

from tests.directions.live.trips import Trip, fixes_along, shifted
from tests.drawn import Drawn

GRID = Drawn(
    """
    i---------------j-------k-------l
    |               |       |       |
    |               |       |       |
    |               |       |       |
    e---------------f-------g-------h
    |               |       |       |
    |               |       |       |
    |               |       |       |
    a---------------b-------c-------d
    """,
    {
        "abcd": {"name": "Main Street", "highway": "secondary"},
        "efgh": "Pine Street",
        "ijkl": "Oak Street",
        "aei": "West Avenue",
        "bfj": "Elm Street",
        "cgk": "Mill Road",
        "dhl": "East Avenue",
    },
)
# The route is along Main Street, and left onto Elm Street at b, 400 m on.
TRIP = GRID, "a", "f"


@pytest.mark.parametrize("speed", [4, 10, 25])
def test_the_last_prompt_ends_a_few_seconds_before_the_turn_at_any_speed(speed):
    town = Drawn(
        """
        a---------------b---c
                        |
                        d
        """,
        {"abc": "Main Street", "bd": "Elm Street"},
        scale=100,
    )
    trip = Trip(town, "a", "d").drive("abd", speed)
    (prepare,) = (said for said in trip.of_kind("prepare") if said.prompt.acts == [1])
    (act,) = trip.of_kind("act")
    assert prepare.text.endswith("turn right onto Elm Street.")
    assert act.text == "Turn right here."
    assert 2 < (1600 - act.to_m) / speed < 7
    assert (1600 - prepare.to_m) / speed > 12


def two_lefts(columns):
    gap = " " * (columns - 1)
    return Drawn(
        f"""
        {" " * 60}e{gap}f
        {" " * 60}|{gap}|
        {" " * 60}|{gap}|
        {" " * 60}|{gap}|
        {" " * 60}|{gap}|
        a{"-" * 59}b{"-" * (columns - 1)}c----d
        """,
        {"abcd": "Main Street", "be": "Elm Street", "cf": "Mill Road"},
        scale=10,
    )


def test_here_waits_for_an_earlier_turning_to_pass():
    (act,) = Trip(two_lefts(6), "a", "f").drive("abcf").of_kind("act")
    assert act.text == "Turn left here."
    assert act.from_m > 600


def test_with_no_time_to_wait_the_turnings_are_counted():
    (act,) = Trip(two_lefts(3), "a", "f").drive("abcf").of_kind("act")
    assert act.text == "Take the second left, onto Mill Road."
    assert act.from_m < 600


def test_fixes_sent_again_or_out_of_order_say_nothing_twice():
    plain, trip = Trip(*TRIP).drive("abf"), Trip(*TRIP)
    fixes = trip.fixes("abf")
    trip.send(each for at, fix in enumerate(fixes) for each in (fix, fix, fixes[max(at - 3, 0)]))
    assert trip.texts == plain.texts


def test_standing_at_a_light_with_a_wandering_heading_changes_nothing():
    trip = Trip(*TRIP)
    fixes = trip.fixes("abf")
    waiting = [
        (*shifted(fixes[37], 9 * (-1) ** s, 14 * (s % 3 - 1))[:2], 38 + s, 0.2, s * 97 % 360)
        for s in range(60)
    ]
    trip.send([*fixes[:38], *waiting, *((*fix[:2], fix[2] + 60, *fix[3:]) for fix in fixes[38:])])
    assert trip.texts == Trip(*TRIP).drive("abf").texts
    assert {update.status for update in trip.updates} == {"on-route", "arrived"}


def test_in_a_car_park_that_is_not_mapped_join_the_route_is_said_once():
    trip = Trip(*TRIP)
    start = trip.fixes("ab")[8]
    trip.send(
        (*shifted(start, 3 * (s % 9), -70 + s % 5)[:2], s, 2.5, 90 * (s % 4)) for s in range(90)
    )
    assert trip.texts == ["Join the route, and head east on Main Street."]
    assert (trip.status, trip.new_routes) == ("off-route", 0)
    trip.send((*fix[:2], fix[2] + 90, *fix[3:]) for fix in list(fixes_along(_points("abf")))[10:])
    assert (trip.status, trip.new_routes) == ("arrived", 0)


def _points(letters):
    return [GRID.points[letter] for letter in letters]


@pytest.mark.parametrize("at", [0, 1, 20, 36])
@pytest.mark.parametrize("north_m", [200, 5000])
def test_one_fix_far_away_is_ignored(at, north_m):
    trip = Trip(*TRIP)
    fixes = trip.fixes("abf")
    fixes[at] = shifted(fixes[at], north_m=north_m)
    trip.send(fixes)
    assert (trip.status, trip.new_routes) == ("arrived", 0)
    assert [said.text for said in trip.of_kind("act")] == ["Turn left here."]


def test_a_trip_that_begins_elsewhere_gets_a_route_from_there():
    trip = Trip(*TRIP).drive("lkjf")
    assert trip.texts[0].startswith("Head west on Oak Street")
    assert (trip.status, trip.new_routes) == ("arrived", 1)


ALONGSIDE = Drawn(
    f"""
    a{"-" * 29}b{"-" * 69}c{"-" * 29}d
    {" " * 34}e{"-" * 61}f
    """,
    {
        "abcd": {"name": "Main Street", "highway": "primary"},
        "befc": {"name": "Frontage Road", "highway": "service"},
    },
    scale=12,
)


def test_a_few_fixes_on_a_road_alongside_are_not_believed():
    trip = Trip(ALONGSIDE, "a", "d")
    fixes = trip.fixes("ad")
    fixes[60:64] = [shifted(fix, north_m=-24) for fix in fixes[60:64]]
    assert trip.send(fixes).new_routes == 0


def test_many_fixes_on_a_road_alongside_are():
    trip = Trip(ALONGSIDE, "a", "d").drive("abefcd")
    assert (trip.status, trip.new_routes) == ("arrived", 1)


def test_driving_back_along_the_route_is_off_it():
    trip = Trip(*TRIP)
    trip.send(trip.fixes("ab")[:20])
    turned = trip.fixes("ab")[19][:2]
    trip.send(list(fixes_along([turned, GRID.points["a"]], start_s=20))[:10])
    assert trip.new_routes == 1
    assert trip.of_kind("correct")[0].text.startswith("The route was the other way.")


def test_off_the_route_no_turn_of_the_old_route_is_told():
    trip = Trip(*TRIP)
    fixes = trip.fixes("abf")[:39]
    trip.send(
        [*fixes[:5], *(shifted(fix, north_m=-min(8 * (fix[2] - 4), 70)) for fix in fixes[5:])]
    )
    assert trip.status == "off-route"
    assert trip.texts[-1] == "Join the route on Main Street."
    assert not trip.of_kind("act")


def test_a_new_route_goes_on_in_the_direction_of_travel():
    trip = Trip(*TRIP).drive("abcgf")
    (correction,) = trip.of_kind("correct")
    assert correction.text.startswith("That was Elm Street. Take the next left instead")
    assert correction.to_m < 600 - 15
    assert trip.guide.route.streets == ["Main Street", "Mill Road", "Pine Street"]
    assert (trip.status, trip.new_routes) == ("arrived", 1)


def test_a_driver_who_passes_up_each_correction_is_not_nagged():
    letters = "cdefghijklmnopqr"
    town = Drawn(
        f"""
            z
        a---b---{"---".join(letters)}
                {"   ".join(letters.upper())}
        """,
        {f"ab{letters}": "Main Street", "bz": "Elm Street"}
        | {letter + letter.upper(): f"{letter.upper()} Court" for letter in letters},
        scale=50,
    )
    trip = Trip(town, "a", "z").drive(f"ab{letters}", 12)
    # Sixteen turnings are passed.
    assert 1 <= trip.new_routes <= 6


TUNNEL = Drawn(
    """
    n-----------------------------m
    a--------b-----c-----d--------e
                     x-------y--------z
    w
    """,
    {
        "ab": {"name": "Bay Freeway", "highway": "motorway"},
        "bcd": {"name": "Bay Freeway", "highway": "motorway", "tunnel": "yes"},
        "de": {"name": "Bay Freeway", "highway": "motorway"},
        "cxy": {"highway": "motorway_link", "tunnel": "yes"},
        "yz": "Dock Road",
        "emna": "North Road",
        "zwa": "South Road",
    },
    scale=100,
)


def test_an_exit_in_a_tunnel_is_told_before_the_portal():
    trip = Trip(TUNNEL, "a", "z")
    fixes = trip.fixes("abcxyz", 20)
    trip.send(fix for fix in fixes if not 900 < 20 * fix[2] < 2650)
    (act,) = (said for said in trip.of_kind("act") if 1 in said.prompt.acts)
    assert act.text.startswith("In the tunnel, in half a mile, take the exit on the right")
    assert act.to_m < 900
    assert (trip.status, trip.new_routes) == ("arrived", 0)


def test_progress_never_skips_to_a_later_pass():
    town = Drawn(
        """
              d---c
              |   |
        a-----x---b
              |
              e
        """,
        {"axb": "Main Street", "bcd": "Loop Road", "dxe": "Elm Street"},
        scale=50,
    )
    trip = Trip(town, "a", "e", via="c").drive("axbcdxe")
    left = [update.remaining_m for update in trip.updates[:-5]]
    assert all(-1 < before - after < 25 for before, after in pairwise(left))
    assert [said.text for said in trip.of_kind("arrive")] == [
        "You've reached your first stop.",
        "You've reached your destination.",
    ]


def test_a_destination_across_the_street_is_not_reached_at_the_start():
    town = Drawn(
        f"""
        d{"-" * 9}z{"-" * 59}c
        a{"-" * 9}s{"-" * 59}b
        """,
        {
            "asb": {"name": "Main Street", "oneway": "yes"},
            "czd": {"name": "Main Street", "oneway": "yes"},
            "bc": "Elm Street",
            "da": "Mill Road",
        },
        scale=5,
    )
    trip = Trip(town, "s", "z").drive("sbcz")
    (arrival,) = trip.of_kind("arrive")
    assert arrival.from_m > 570
    assert trip.new_routes == 0


def test_speed_and_heading_are_worked_out_when_fixes_lack_them():
    trip = Trip(*TRIP)
    trip.send(fix[:3] for fix in trip.fixes("abcgf"))
    assert trip.texts == Trip(*TRIP).drive("abcgf").texts


def test_an_act_is_not_told_too_late_to_be_heard():
    trip = Trip(*TRIP)
    trip.send(fix for fix in trip.fixes("abf", 13) if not 22 < fix[2] < 30)
    assert not trip.of_kind("act")
    assert trip.status == "arrived"


def test_a_turning_of_the_same_name_that_comes_first_is_warned_of():
    town = Drawn(
        """
                                    p-------q
                                    |       |
                                    |       r
        a---------------------------b-------c-------d
        """,
        {"abcd": "Orchard Road", "bpqrc": "Mill Crescent"},
        scale=20,
    )
    first = Trip(town, "a", "r").drive("abcr", 13).of_kind("prepare")[0]
    assert first.text.endswith("turn left onto Mill Crescent, the second time you come to it.")


def test_a_count_is_not_given_past_a_street_that_may_not_be_entered():
    town = Drawn(
        """
                                    e f g
                                    | | |
        a---------------------------b-c-d-------h
        """,
        {"abcdh": "Orchard Road", "be": "Elm Street", "dg": "Mill Road"}
        | {"fc": {"name": "Oak Street", "oneway": "yes"}, "ef": "Back Lane"},
        scale=8,
    )
    texts = Trip(town, "a", "g").drive("abcdg", 15).texts
    assert any("onto Mill Road" in text for text in texts)
    assert not any("second" in text or "third" in text for text in texts)


def positions_only(trip, letters, speed=10.0):
    return [fix[:3] for fix in trip.fixes(letters, speed)]


@pytest.mark.parametrize("north_m", [-170, 60])
def test_a_wild_fix_after_a_gap_brings_no_prompt_forward(north_m):
    town = Drawn(
        """
        a-------------b---c
                      |
                      d
        """,
        {"abc": "Main Street", "bd": "Elm Street"},
        scale=100,
    )
    trip = Trip(town, "a", "d")
    fixes = positions_only(trip, "abd")
    trip.send([*fixes[:80], shifted(fixes[87], 0, north_m), *fixes[88:]])
    plain = Trip(town, "a", "d").send(fixes)
    assert [(s.time_s, s.text) for s in trip.said] == [(s.time_s, s.text) for s in plain.said]


def test_a_wild_second_fix_does_not_turn_a_parked_car_round():
    trip = Trip(*TRIP)
    parked = [(*GRID.points["a"], second) for second in range(12)]
    trip.send([parked[0], shifted(parked[1], 55), *parked[2:]])
    assert (trip.new_routes, len(trip.said)) == (0, 1)


def test_a_turning_just_before_a_nameless_one_is_warned_of():
    town = Drawn(
        """
        a-----------------------------------------------------------b-c---------d
                                                                    | |
                                                                    | |
                                                                    | |
                                                                    | |
                                                                    | |
                                                                    | |
                                                                    | |
                                                                    e f
        """,
        {"abcd": "Main Street", "be": {}, "cf": {}},
        scale=5,
    )
    (act,) = Trip(town, "a", "f").drive("abcf").of_kind("act")
    assert act.text == "Now turn right, the second of two close together."


def test_a_turn_just_after_a_large_roundabout_is_told_inside_it():
    town = Drawn(
        """
                                            f
                                            |
                                            |
                                            |
                                      h-----e---g
                                            r
                                       s         q

        a----------------------------m             p

                                       n         k
                                            o
        """,
        {"am": "Main Street", "ref": "Mill Road", "heg": "Elm Street"}
        | {"mnokpqrsm": {"junction": "roundabout"}},
        scale=10,
    )
    trip = Trip(town, "a", "g").drive("amnokpqreg")
    entering, leaving = trip.of_kind("act")[:2]
    assert entering.text == "At the roundabout, take the first exit."
    assert leaving.text.startswith("Then turn right onto Elm Street")
    assert leaving.from_m > 290


SHORT_END = Drawn(
    """
    a-----------------------------------------------------------b-------------------c
                                                                |                   |
                                                                d                   |
                                                                |                   |
                                                                |                   |
                                                                |                   |
                                                                |                   |
                                                                e-------------------f
    """,
    {"abc": "Main Street", "bde": "Elm Street", "cfe": "Mill Road"},
    scale=6,
)


def test_one_who_misses_the_last_turn_is_not_told_of_arriving():
    trip = Trip(SHORT_END, "a", "d")
    trip.send(shifted(fix, north_m=-4) for fix in trip.fixes("abc"))
    assert not trip.of_kind("arrive")
    assert trip.of_kind("correct")[0].text.startswith("That was Elm Street.")
    assert Trip(SHORT_END, "a", "d").drive("abd").status == "arrived"


def test_a_wild_first_fix_on_a_later_street_skips_no_act():
    trip = Trip(*TRIP)
    trip.send([shifted((*GRID.points["b"], 0), north_m=90), (*GRID.points["a"], 1)])
    assert trip.texts == ["Head east on Main Street."]

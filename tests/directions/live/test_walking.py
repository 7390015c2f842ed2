"""What a walker hears on the way."""

import random

import pytest

from tests.directions.live.trips import Trip, shifted
from tests.drawn import Drawn

TOWN = Drawn(
    """
            p           q           r
            |           |           |
            |           |           |
    a-------b-----------c-----------d-------e
            |           |           |
            s           t           u
                                    :
                                    v---w
    """,
    {
        "abcde": {"name": "Main Street", "highway": "primary", "sidewalk": "left"},
        "pbs": "Ash Street",
        "qct": "Elm Street",
        "rdu": {"name": "Oak Street", "highway": "secondary", "sidewalk": "left"},
        "uv": {"highway": "steps", "incline": "down"},
        "vw": {"highway": "footway"},
    },
    nodes={"c": {"highway": "traffic_signals"}},
    scale=10,
)
WALK_MPS = 1.4


def walked(goal, letters, mode="foot"):
    return Trip(TOWN, "a", goal, mode=mode).drive(letters, WALK_MPS)


def test_a_corner_is_told_within_a_few_paces_of_it():
    (said,) = walked("r", "abcdr").of_kind("act")
    assert said.text == "Now cross Oak Street, then turn left."
    assert 0 < 320 - said.to_m < 12


def test_a_blind_walker_hears_straight_on_at_each_crossing():
    assert [said.text for said in walked("e", "abcde", "blind").of_kind("act")] == [
        "Keep straight on and cross Ash Street, with no crossing mapped.",
        "Keep straight on and cross Elm Street, at traffic lights.",
        "Keep straight on and cross Oak Street, with no crossing mapped.",
    ]


def test_steps_are_told_at_their_top():
    assert any("go down the steps" in said.text for said in walked("w", "abcduvw").of_kind("act"))


def test_a_wheelchair_user_is_told_what_is_in_the_way():
    assert any("steps" in said.text for said in walked("w", "abcduvw", "wheelchair").of_kind("act"))


def test_the_other_sidewalk_of_a_wide_street_is_on_the_route():
    trip = Trip(TOWN, "a", "e", mode="foot")
    trip.send(shifted(fix, north_m=-32) for fix in trip.fixes("abcde", WALK_MPS))
    assert (trip.new_routes, trip.of_kind("correct"), trip.status) == (0, [], "arrived")


def test_a_walker_who_has_gone_too_far_turns_round_on_the_spot():
    (said,) = walked("r", "abcde").of_kind("correct")[:1]
    assert "Turn around, and walk west on Main Street" in said.text


def test_a_walker_who_cannot_take_a_turning_is_given_another_way():
    town = Drawn(
        """
        a-------x---b---y---------c
                    |             |
                    |             |
                    |             |
                    |             |
                    d-------z-----e
        """,
        {"axbyc": "Main Street", "bd": "Elm Street", "ce": "Oak Street", "dze": "Low Road"},
        scale=25,
    )
    trip = Trip(town, "a", "z", mode="foot").drive("axbybxbybxby", WALK_MPS)
    told = [said.text for said in trip.said if said.prompt.kind in ("prepare", "act", "correct")]
    assert "Elm Street" in told[0]
    assert trip.guide.route.to_dict()["streets"] == ["Main Street", "Oak Street", "Low Road"]


@pytest.mark.parametrize("seed", range(5))
def test_fixes_that_are_out_by_the_width_of_the_street_change_nothing(seed):
    chance, trip = random.Random(seed), Trip(TOWN, "a", "r", mode="blind")
    east, north = chance.uniform(-8, 8), chance.uniform(-12, 12)
    fixes = trip.fixes("abcdrr", WALK_MPS)
    trip.send(shifted(f[:3], east + chance.gauss(0, 2), north + chance.gauss(0, 2)) for f in fixes)
    exact = walked("r", "abcdr", "blind").of_kind("act")
    assert [said.prompt.acts for said in trip.of_kind("act")] == [[1], [2], [3]]
    assert [said.text for said in trip.of_kind("act")][:2] == [said.text for said in exact][:2]
    assert trip.new_routes == 0


def test_a_place_just_round_a_corner_is_told_before_the_corner():
    lat, lon = TOWN.points["c"]
    trip = Trip(TOWN, "a", (lat + 0.00012, lon), mode="foot").drive("abcd", WALK_MPS)
    (said,) = trip.of_kind("arrive")
    assert said.text == "Your destination is on your left side."
    assert said.from_m < 200

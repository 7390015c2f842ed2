"""The blind driver arrives by the words, and only by them."""

import random

import pytest

from benchmarks.blind_driver.driver import Driver
from benchmarks.blind_driver.hearing import NotUnderstoodError, transcript, understand
from benchmarks.blind_driver.roads import Roads
from benchmarks.blind_driver.verdict import arrived
from benchmarks.raw_map import RawMap
from tests.drawn import Drawn

TOWN = Drawn(
    """
            h       i
            |       |
    j-------k-------l-------m
            |       |
    a-------b-------c-------d
            |       |
            e       f
    """,
    {"abcd": "Elm Street", "jklm": "Oak Street", "ebkh": "Ash Road", "fcli": "Mill Road"},
)
START, GOAL = TOWN.points["a"], TOWN.points["m"]


@pytest.fixture(scope="module")
def arrives(tmp_path_factory):
    raw = RawMap(TOWN.write(tmp_path_factory.mktemp("town") / "town.osm"))
    driver = Driver(Roads(raw))

    def drive(words, seed=0):
        return arrived(raw, driver.drive(START, understand(words), random.Random(seed)), GOAL)

    return drive


@pytest.fixture(scope="module")
def words():
    return transcript(TOWN.route("a", "m").to_dict()["phrases"])


def test_it_arrives_however_it_misjudges_distances(arrives, words):
    assert all(arrives(words, seed) for seed in range(20))


def test_it_gets_lost_with_a_turn_swapped(arrives, words):
    assert not arrives([each.replace(" left", " right") for each in words])


def test_it_gets_lost_with_a_turn_left_out(arrives, words):
    assert not arrives([each for each in words if " left" not in each])


def test_words_that_it_does_not_know_are_no_pass():
    with pytest.raises(NotUnderstoodError):
        understand(["head north on elm street.", "fly over the hill."])

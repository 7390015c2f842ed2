"""Tolls, fords and gravel are told once, before they are met."""

import pytest

from tests.drawn import Drawn


def town(tags=(), node=()):
    return Drawn(
        """
        a-------b---x---c-------d-------g
                |               |
                f               e
        """,
        {"abf": "Elm Street", "bxc": {"name": "Mill Road", **dict(tags)}}
        | {"cdg": "Mill Road", "de": "Oak Street"},
        nodes={"x": dict(node)},
    )


@pytest.mark.parametrize(
    ("tags", "node", "warning"),
    [
        ({"toll": "yes"}, {}, "There's a toll ahead."),
        ({}, {"barrier": "toll_booth"}, "There's a toll ahead."),
        ({"ford": "yes"}, {}, "There's a ford ahead."),
        ({}, {"ford": "yes"}, "There's a ford ahead."),
        ({"surface": "gravel"}, {}, "Part of the road is unpaved."),
    ],
)
def test_a_hazard_is_told_on_its_stretch(tags, node, warning):
    route = town(tags, node).route("f", "e")
    assert route.text.count(warning) == 1
    assert route.to_dict()["acts"][-2]["text"].startswith(warning)


def test_a_hazard_beside_the_route_is_not_told():
    assert "toll" not in town({"toll": "yes"}).route("a", "f").text

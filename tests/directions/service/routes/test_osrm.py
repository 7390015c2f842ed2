"""OSRM's route API."""

from itertools import pairwise

import httpx
import polyline
import pytest
import routingpy

import talker
from directions import Navigator
from directions.geo import distance_m
from directions.service.routes.osrm.instructions import voice_instructions
from tests.drawn import Drawn
from tests.support import peers, routers

TYPES = """depart,arrive,turn,continue,merge,on ramp,off ramp,fork,end of road,roundabout,rotary,\
roundabout turn,notification""".split(",")  # noqa: SIM905
SPOKEN = {"steps": "true", "voice_instructions": "true", "banner_instructions": "true"}


def path(*places):
    town = Navigator.open()
    points = (town.locate(place).location for place in places)
    return "/route/v1/driving/" + ";".join(f"{lon},{lat}" for lon, lat in points)


def routes(web, *places, **options):
    answer = web.get(path(*places), params=options)
    assert answer.json()["code"] == "Ok"
    return answer.json()["routes"]


def steps_of(web):
    (route,) = routes(web, "Old Cider Mill", "Gull Island Light", geometries="polyline6", **SPOKEN)
    return route["legs"][0]["steps"]


@pytest.fixture(scope="module")
def steps(web):
    return steps_of(web)


def test_a_third_party_client(web):
    town = Navigator.open()
    ends = [town.locate(name).location for name in ("Pippin Farm", "Seven Gulls Inn")]
    client = routingpy.OSRM(base_url=str(web.base_url), skip_api_error=False)
    best = client.directions(ends, profile="driving", steps=True, overview="full", annotations=True)
    assert best.distance == int(town.route(*(end[::-1] for end in ends)).distance_m)
    assert distance_m(best.geometry[-1], ends[1]) < 30
    assert (
        len(client.directions(ends, alternatives=True))
        == len(town.compare("Pippin Farm", "Seven Gulls Inn").routes)
        > 1
    )
    with pytest.raises(routingpy.exceptions.RouterApiError, match="NoSegment"):
        client.directions([(0, 0), (1, 1)])


def test_steps_join_end_to_end(steps):
    kinds = [step["maneuver"]["type"] for step in steps]
    assert (kinds[0], kinds[-1]) == ("depart", "arrive")
    assert {"on ramp", "off ramp", "rotary", "notification"} <= set(kinds) <= set(TYPES)
    for step in steps:
        line = polyline.decode(step["geometry"], 6, geojson=True)
        assert distance_m(line[0], step["maneuver"]["location"]) < 0.2
        assert sum(distance_m(*pair) for pair in pairwise(line)) == pytest.approx(
            step["distance"], abs=1
        )
        for junction in step["intersections"]:
            assert len(junction["bearings"]) == len(junction["entry"])
            assert junction["entry"][junction.get("out", 0)]
            assert all(type(degrees) is int for degrees in junction["bearings"])
    assert [step["mode"] for step in steps].count("ferry") == 1


def test_each_voice_instruction_has_time_to_be_said(speaking_web):
    web, steps = speaking_web, steps_of(speaking_web)
    assert steps[-1]["voiceInstructions"] == steps[-1]["bannerInstructions"] == []
    for step in steps[:-1]:
        items, speed = step["voiceInstructions"], step["distance"] / step["duration"]
        marks = [step["distance"], *(item["distanceAlongGeometry"] for item in items), 0]
        assert marks == sorted(marks, reverse=True)
        for item, (begins, ends) in zip(items, pairwise(marks[1:]), strict=True):
            # Speaking is slow, so only one step is heard.
            if step is next(each for each in steps if each["duration"] > 20):
                timing = web.get(item["audio_url"].replace(".wav", ".json")).json()
                assert timing["duration_s"] < (begins - ends) / speed


def test_a_longer_command_comes_earlier():
    marks = []
    for name in ("Elm Street", "Doctor Martin Luther King Junior Memorial Boulevard"):
        town = Drawn(
            """
            a----------------------------------------b--c
                                                     d---------e
                                                     f
            """,
            {"abc": "Main Street", "bdf": "Mill Road", "de": name},
            scale=15,
        )
        route = town.route("a", "e")
        *_, prepare, command = voice_instructions(route, talker.tobi)[route.tour.acts[0]]
        assert prepare["announcement"].endswith("turn right onto Mill Road.")
        assert command["announcement"] == f"Turn right here, then turn left onto {name}."
        marks.append(command["distanceAlongGeometry"])
    assert marks[1] > marks[0] + 10


def test_prompts_that_an_app_would_take_as_due_together_are_one_item():
    town = Drawn(
        """
        a-b-c
          |
          |
          |
          |
          d
        """,
        {"abc": "Main Street", "bd": "Mill Road"},
        scale=20,
    )
    route = town.route("a", "d", mode="foot")
    items = voice_instructions(route, talker.tobi)[route.tour.acts[0]]
    marks = [item["distanceAlongGeometry"] for item in items]
    assert all(one - other > 5 for one, other in pairwise(marks))
    assert "Main Street" in items[0]["announcement"]
    assert "Mill Road" in items[0]["announcement"]


@pytest.mark.parametrize(
    ("profile", "mode", "step_mode"),
    [
        ("walking", "foot", "walking"),
        ("foot", "foot", "walking"),
        ("cycling", "bike", "cycling"),
        ("bike", "bike", "cycling"),
        ("wheelchair", "wheelchair", "walking"),
        ("blind", "blind", "walking"),
    ],
)
def test_each_profile_gives_the_route_of_its_mode(web, profile, mode, step_mode):
    town = Navigator.open()
    ends = [town.locate(place).location[::-1] for place in ("Post Office", "Town Hall")]
    url = path("Post Office", "Town Hall").replace("driving", profile)
    (route,) = web.get(url, params=SPOKEN).json()["routes"]
    assert route["duration"] == pytest.approx(town.route(*ends, mode=mode).duration_s, abs=0.2)
    steps = route["legs"][0]["steps"]
    assert {step["mode"] for step in steps} == {step_mode}
    assert {step["maneuver"]["type"] for step in steps} <= set(TYPES)
    if mode == "blind":
        banners = [each for step in steps for each in step["bannerInstructions"]]
        assert any(each["primary"]["text"].startswith("Cross ") for each in banners)


def test_a_banner_shows_the_maneuver_at_the_end_of_its_step(steps):
    banners = {
        s["bannerInstructions"][0]["primary"]["type"]: s["bannerInstructions"][0]
        for s in steps[:-1]
    }
    assert [part["type"] for part in banners["off ramp"]["primary"]["components"]] == [
        "exit",
        "exit-number",
        "text",
    ]
    rotary = banners["rotary"]["primary"]
    assert (rotary["text"], rotary["degrees"], rotary["driving_side"]) == (
        "Ferry Road",
        180,
        "right",
    )


def test_geometries_and_overviews(web):
    trip = ("Pippin Farm", "Seven Gulls Inn")
    full = routes(web, *trip, geometries="geojson", overview="full")[0]["geometry"]["coordinates"]
    for form, digits in (("polyline", 5), ("polyline6", 6)):
        line = polyline.decode(
            routes(web, *trip, geometries=form, overview="full")[0]["geometry"], digits
        )
        assert [x for point in line for x in point[::-1]] == pytest.approx(
            [x for p in full for x in p], abs=10**-digits
        )
    assert 2 < len(polyline.decode(routes(web, *trip)[0]["geometry"])) < len(full)
    assert "geometry" not in routes(web, *trip, overview="false")[0]


def test_annotations_add_up(web):
    (route,) = routes(web, "Pippin Farm", "Town Hall", annotations="true", overview="full")
    notes = route["legs"][0]["annotation"]
    assert len(notes["nodes"]) == len(polyline.decode(route["geometry"])) == len(notes["speed"]) + 1
    assert sum(notes["distance"]) == pytest.approx(route["distance"], abs=0.2)
    assert sum(notes["duration"]) == pytest.approx(route["duration"], abs=0.2)


def test_stops_and_silent_waypoints(web):
    trip = ("Pippin Farm", "Town Hall", "Town Hall", "Seven Gulls Inn")
    (stopping,) = routes(web, *trip, steps="true")
    (passing,) = routes(web, *trip, steps="true", waypoints="0;3")
    assert [len(leg["steps"]) for leg in stopping["legs"]] == [3, 2, 3]
    assert [len(leg["steps"]) for leg in passing["legs"]] == [4]
    assert passing["distance"] == pytest.approx(stopping["distance"], abs=0.2)


def test_bearings_approaches_and_exclusions(web):
    def leg(*trip, **options):
        return routes(web, *trip, steps="true", **options)[0]["legs"][0]

    trip = ("Post Office", "Town Hall")
    assert leg(*trip, bearings="270,20;")["steps"][0]["maneuver"]["bearing_after"] == 270
    assert leg(*trip)["steps"][-1]["maneuver"]["modifier"] == "left"
    assert leg(*trip, approaches=";curb")["steps"][-1]["maneuver"]["modifier"] == "right"
    trip = ("Old Cider Mill", "Bramble Hospital")
    assert leg(*trip, exclude="toll")["distance"] > leg(*trip)["distance"]


def test_coordinates_as_a_polyline(web):
    points = [Navigator.open().locate(name).location[::-1] for name in ("Post Office", "Town Hall")]
    encoded = "".join(f"%{ord(char):02X}" for char in polyline.encode(points, 6))
    answer = web.get(f"/route/v1/driving/polyline6({encoded}).json").json()
    assert [each["name"] for each in answer["waypoints"]] == ["Main Street", "Main Street"]


NEAR = "-72.3,42.39;-72.299,42.3902"


@pytest.mark.parametrize(
    ("url", "code"),
    [
        ("/route/v1", "InvalidUrl"),
        (f"/table/v1/driving/{NEAR}", "InvalidService"),
        (f"/route/v2/driving/{NEAR}", "InvalidVersion"),
        ("/route/v1/driving/here;there", "InvalidQuery"),
        (f"/route/v1/driving/{NEAR}?colour=red", "InvalidQuery"),
        (f"/route/v1/driving/{NEAR}?steps=maybe", "InvalidQuery"),
        ("/route/v1/driving/-72.3,42.39", "InvalidOptions"),
        (
            f"/route/v1/driving/{NEAR};{NEAR}?continue_straight=false&waypoints=0;3",
            "InvalidOptions",
        ),
        (f"/route/v1/flying/{NEAR}", "InvalidValue"),
        (f"/route/v1/driving/{NEAR}?radiuses=5", "InvalidOptions"),
        ("/route/v1/driving/200,42;-72.3,42.39", "InvalidValue"),
        (f"/route/v1/driving/{NEAR}?radiuses=5;5", "NoSegment"),
        ("/route/v1/driving/" + ";".join([NEAR] * 14), "TooBig"),
    ],
)
def test_errors(web, url, code):
    answer = web.get(url)
    assert (answer.status_code, answer.json()["code"]) == (400, code)


def shape(value, at=""):
    """Each path in some JSON, with the kind of value there."""
    if isinstance(value, dict):
        return {entry for key, each in value.items() for entry in shape(each, f"{at}.{key}")}
    if isinstance(value, list):
        return {entry for each in value for entry in shape(each, f"{at}[]")}
    return {(at, "number" if type(value) in (int, float) else type(value).__name__)}


@pytest.mark.skipif(not peers.installed(), reason=peers.MISSING)
def test_the_answer_has_the_shape_of_osrms_own(in_process, tmp_path):
    town = Drawn(
        """
                        e
        a-------f-------b-------c
                |       |       |
                g       d       h-----i
        """,
        {
            "afb": {
                "name": "Elm Street",
                "ref": "OH 4",
                "oneway": "yes",
                "turn:lanes": "left|through|right",
            },
            "bc": "Elm Street",
            "ebd": "Mill Road",
            "fg": "Oak Street",
            "chi": "Ash Lane",
        },
    )
    source = town.write(tmp_path / "town.osm")
    url = "/route/v1/driving/" + ";".join("{1},{0}".format(*town.points[mark]) for mark in "ad")
    options = {"steps": "true", "annotations": "true", "geometries": "geojson", "overview": "full"}
    with (
        in_process(map=str(source)) as web,
        routers.osrm(peers.build_osrm(source, tmp_path / "osrm").data) as real,
    ):
        ours = web.get(url, params=options).json()
        theirs = httpx.get(real + url, params=options, trust_env=False).json()
    assert shape(ours) - shape(theirs) == {(".routes[].legs[].steps[].maneuver.instruction", "str")}
    assert shape(theirs) - shape(ours) == set()
    ours, theirs = (each["routes"][0]["legs"][0] for each in (ours, theirs))
    assert ours["annotation"]["nodes"] == theirs["annotation"]["nodes"]
    for step, real_step in zip(ours["steps"], theirs["steps"], strict=True):
        assert step["maneuver"]["type"] == real_step["maneuver"]["type"]
        assert step["distance"] == pytest.approx(real_step["distance"], rel=0.01)
        for key in ("bearings", "entry", "in", "out"):
            assert [at.get(key) for at in step["intersections"]] == [
                at.get(key) for at in real_step["intersections"]
            ]
    turns = (each["steps"][1]["intersections"][0] for each in (ours, theirs))
    assert [[lane["valid"] for lane in at["lanes"]] for at in turns] == [[False, False, True]] * 2

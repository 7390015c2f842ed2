"""`directions map get`, with the real osmnx, against stand-ins for the public servers."""

import gzip
import re
import subprocess
import sys
import time
from types import SimpleNamespace

import pytest

from directions import Navigator
from directions.cli import main
from tests.drawn import Drawn
from tests.support.routers import free_port
from tests.support.stand_in import Reply, StandIn

osmnx = pytest.importorskip("osmnx")
shapely = pytest.importorskip("shapely")

TOWN = Drawn(
    """
    a---b---c
        |   |
        d---e
    """,
    {"ab": "Elm Street", "bc": "Elm Street", "bd": "Mill Road", "ced": "Back Lane"},
    restrictions=[("no_right_turn", "ab", "b", "bd")],
)
PREAMBLE = '<osm version="0.6"><note>From OpenStreetMap.</note><meta osm_base="2026-01-01"/>'
ANSWER = TOWN.xml().replace('<osm version="0.6">', PREAMBLE).replace(' version="1"', "")
BOX = "-83.01,39.99,-82.99,40.01"
BUSY = Reply("rate limited", 429)


def match(boundary, name="Elmton, Ohio, United States"):
    west, south, east, north = boundary.bounds
    return {
        "display_name": name,
        "importance": 0.5,
        "lat": str(south),
        "lon": str(west),
        "boundingbox": [str(south), str(north), str(west), str(east)],
        "geojson": shapely.geometry.mapping(boundary),
    }


BOUNDARY = shapely.Polygon([(-83.01, 39.99), (-82.98, 39.995), (-83.0, 40.01)])


@pytest.fixture(autouse=True)
def world(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("DIRECTIONS_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    pauses = []
    monkeypatch.setattr(time, "sleep", pauses.append)

    def get(*arguments):
        code = main(["map", "get", *arguments])
        return code, *capsys.readouterr()

    def refusal(*arguments):
        """The message of a download that fails and leaves nothing behind."""
        code, out, err = get(*arguments)
        assert (code, out) == (1, "")
        assert not list(tmp_path.glob("home/maps/*")) + list(tmp_path.glob("home/download-*"))
        return err.splitlines()[-1]

    with StandIn(Reply([match(BOUNDARY)])) as nominatim, StandIn(Reply(ANSWER)) as overpass:
        monkeypatch.setenv("DIRECTIONS_NOMINATIM_URL", nominatim.url)
        monkeypatch.setenv("DIRECTIONS_OVERPASS_URL", f"{overpass.url}/api")
        yield SimpleNamespace(
            nominatim=nominatim, overpass=overpass, pauses=pauses, get=get, refusal=refusal
        )


def streets(name):
    return Navigator.open(name).route(TOWN.points["a"], TOWN.points["d"]).streets


def test_a_place_becomes_a_named_map_that_obeys_its_restrictions(world, tmp_path):
    code, out, _ = world.get("Elmton, OH")
    assert code == 0
    assert "Elmton, Ohio, United States" in out
    assert "--map elmton-oh" in out
    assert streets("elmton-oh") == ["Elm Street", "Back Lane"]
    assert [path.name for path in tmp_path.iterdir()] == ["home"]


def test_a_mode_is_prepared_with_the_map_and_walks_its_paths(world, tmp_path):
    park = Drawn("a---b\n|   |\nc---d", {"abd": "Elm Street", "acd": {"highway": "footway"}})
    world.overpass.replies[:] = [Reply(park.xml().replace('<osm version="0.6">', PREAMBLE))]
    assert world.get("Elmton, OH", "--mode", "foot")[0] == 0
    assert [path.name for path in tmp_path.glob("home/modes/*.npz")] == ["elmton-oh.foot.npz"]
    walk = Navigator.open("elmton-oh").route(park.points["a"], park.points["c"], mode="foot")
    assert walk.distance_m == pytest.approx(100, abs=1)


def test_one_bounded_query_covers_the_boundary_and_a_margin(world):
    world.get("Elmton, OH")
    [request] = world.overpass.requests
    query = request.fields["data"]
    assert request.path == "/api/interpreter"
    assert re.match(r"\[out:xml\]\[timeout:\d+\]\[maxsize:\d+\];", query)
    assert all(word in query for word in ("highway", "restriction", "addr:housenumber", "amenity"))
    selections = re.findall(r"^(?:node|way|relation)\[.*", query, re.MULTILINE)
    [corners] = {re.search(r'\(poly:"(.*)"\);', line)[1] for line in selections}
    numbers = [float(number) for number in corners.split()]
    asked = shapely.Polygon(zip(numbers[1::2], numbers[::2], strict=True))
    assert asked.contains(BOUNDARY.buffer(0.004))
    assert BOUNDARY.buffer(0.01).contains(asked)


def test_the_usage_rules_are_kept(world):
    settings = dict(vars(osmnx.settings))
    world.get("Elmton, OH")
    world.get("Elmton, OH")
    [search] = world.nominatim.requests
    assert search.fields["q"] == "Elmton, OH"
    assert world.pauses == [1]
    for request in (search, *world.overpass.requests):
        assert request.headers["User-Agent"].startswith("spoken-directions/")
    assert vars(osmnx.settings) == settings


@pytest.mark.parametrize(
    "box", [BOX, "-83.01 39.99 -82.99 40.01", "(-83.01, 39.99, -82.99, 40.01)"]
)
def test_a_box_needs_no_geocoder(world, box):
    assert world.get(box, "--name", "town")[0] == 0
    assert not world.nominatim.requests
    query = world.overpass.requests[0].fields["data"]
    assert "(39.990000,-83.010000,40.010000,-82.990000)" in query
    assert streets("town")


def test_an_extract_is_fetched_through_a_redirect_and_named_after_its_file(world):
    moved = Reply(status=302, headers={"Location": "/ohio-260101.osm.gz"})
    with StandIn(moved, Reply(gzip.compress(TOWN.xml().encode()))) as server:
        code, out, _ = world.get(f"{server.url}/us/ohio-latest.osm.gz?key=secret")
    assert code == 0
    assert "secret" not in out
    assert streets("ohio-latest") == ["Elm Street", "Back Lane"]


def test_a_busy_overpass_is_given_the_time_that_it_asks(world):
    world.overpass.replies[:0] = [BUSY._replace(headers={"Retry-After": "7"}), Reply("", 504)]
    code, _, err = world.get(BOX)
    assert (code, world.pauses) == (0, [7, 30])
    assert "Trying again in 7 s" in err


@pytest.mark.parametrize("name", ["nominatim", "overpass"])
def test_a_server_that_stays_busy_is_tried_three_times(world, name):
    server = getattr(world, name)
    server.replies = [BUSY]
    assert "still busy (status 429) after 3 tries" in world.refusal("Elmton")
    assert len(server.requests) == 3


def test_a_long_ban_is_not_waited_out(world):
    world.overpass.replies = [BUSY._replace(headers={"Retry-After": "3600"})]
    assert "Try again in 60 minutes" in world.refusal(BOX)
    assert not world.pauses


TIMED_OUT = ANSWER.replace("</osm>", "<remark> runtime error: Query timed out. </remark></osm>")


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (Reply(TIMED_OUT), "did not finish the map (runtime error: Query timed out)"),
        (Reply(f"{PREAMBLE}</osm>"), "has no roads in the area"),
        (Reply(""), "did not send a map"),
        (Reply("<html><p>The server is too busy.</p></html>"), "did not send a map"),
        (Reply(ANSWER[: ANSWER.index("<relation")]), "broke off"),
        (Reply(ANSWER, missing=100), "broke off"),
        (Reply(re.sub('<node id="101".*', "", ANSWER)), "without all their nodes"),
        (Reply("syntax error", 400), "status 400"),
    ],
)
def test_a_partial_answer_is_never_a_map(world, reply, cause):
    world.overpass.replies = [reply]
    assert cause in world.refusal(BOX)
    assert len(world.overpass.requests) == 1


def test_a_failed_download_leaves_the_earlier_map(world):
    world.overpass.replies.append(Reply(TIMED_OUT))
    assert [world.get(BOX, "--name", "town")[0] for _ in range(2)] == [0, 1]
    assert streets("town") == ["Elm Street", "Back Lane"]


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (Reply([]), "No place called 'Elmton'"),
        (Reply([match(shapely.Point(-83, 40))]), "has no boundary"),
        (Reply([match(shapely.box(-85, 38, -80, 42), "Ohio")]), "the URL of an extract"),
        (Reply("<html>Sign in to the Wi-Fi</html>"), "did not send a list of places"),
        (Reply([{"place": 1}]), "did not send a list of places"),
        (Reply("", 403), "access is refused"),
    ],
)
def test_without_a_usable_boundary_overpass_is_not_asked(world, reply, cause):
    world.nominatim.replies = [reply]
    assert cause in world.refusal("Elmton")
    assert not world.overpass.requests


def test_a_failed_search_is_not_remembered(world):
    world.nominatim.replies.insert(0, Reply([]))
    assert [world.get("Elmton")[0] for _ in range(2)] == [1, 0]


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (Reply(TOWN.xml(), missing=1), "broke off"),
        (Reply(gzip.compress(TOWN.xml().encode())[:-30]), "is truncated"),
        (Reply(TOWN.xml(), 206), "only a part"),
        (Reply("<html><p>Our downloads</p></html>"), "not an OpenStreetMap file"),
        (Reply("", 404), "nothing is at that URL"),
        (Reply("", missing=80_000_000_000), "over 1 GB"),
    ],
)
def test_a_bad_extract_is_refused(world, reply, cause):
    with StandIn(reply) as server:
        message = world.refusal(f"{server.url}/ohio.osm.pbf")
    assert cause in message
    assert "download-" not in message


def test_a_silent_or_absent_server_is_reported(world, monkeypatch):
    monkeypatch.setattr("directions.store.fetch.transfer.TIMEOUT_S", 0.05)
    for reply in (Reply("map", delay_s=5), Reply("map", drip_s=5)):
        with StandIn(reply) as server:
            assert "did not answer in time" in world.refusal(f"{server.url}/ohio.osm.pbf")
    assert "cannot be reached" in world.refusal(f"http://127.0.0.1:{free_port()}/ohio.osm.pbf")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["-82.99,39.99,-83.01,40.01"], "west,south,east,north"),
        (["40.0,-83.0"], "west,south,east,north"),
        (["-85,38,-80,42"], "2,500 at most"),
        ([" "], "one line of 1 to 200"),
        (["ohio.osm.pbf"], "map build"),
        (["file:///ohio.osm.pbf"], "http or https"),
        (["Elmton", "--name", "../town"], "cannot name a map"),
        (["Elmton", "--output", "absent/town.map.npz"], "Cannot write"),
        (["Elmton", "--overpass-url", "localhost"], "http or https"),
    ],
)
def test_bad_input_is_refused_before_any_request(world, arguments, cause):
    assert cause in world.refusal(*arguments)
    assert not world.nominatim.requests + world.overpass.requests


def test_routes_load_nothing_that_downloads():
    script = (
        "import sys; from directions.cli import main\n"
        "assert main(['route', '42.39,-72.3', '42.39,-72.29']) == 0\n"
        "sys.exit(any(m in sys.modules for m in ('osmnx', 'requests', 'directions.store.fetch')))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0

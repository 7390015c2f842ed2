"""The command, as a user runs it."""

import io
import json
import subprocess
import sys
import xml.etree.ElementTree as ET

import pytest
import soundfile

from directions import Navigator
from tests.drawn import Drawn

TRIP = ("Post Office", "Thimble Library")


def test_with_no_map_it_uses_the_sample_town_and_says_so(run):
    printed = run("route", *TRIP)
    assert printed.out == Navigator.open().route(*TRIP).text + "\n"
    assert "fictional sample town" in printed.err


def test_json_is_the_python_result(run):
    result = json.loads(run("route", *TRIP, "--format", "json").out)
    assert result == Navigator.open().route(*TRIP).to_dict()
    assert list(result) == [
        *("mode", "distance_m", "duration_s", "text", "summary", "streets", "geometry"),
        *("acts", "phrases", "notes", "attribution"),
    ]
    assert {phrase["level"] for phrase in result["phrases"]} == {0, 1, 2}


def test_audio_comes_with_the_times_of_its_words(run, tmp_path, buzzer):
    path = tmp_path / "trip.wav"
    sound = "--audio", path, "--voice", buzzer
    phrases = json.loads(run("route", *TRIP, "--format", "json", *sound).out)["phrases"]
    times = [word[end] for p in phrases for word in p["words"] for end in ("start_s", "end_s")]
    assert times == sorted(times)
    assert times[-1] == pytest.approx(soundfile.info(path).duration, abs=0.3)


def test_tobi_is_indented_by_level(run):
    lines = run("route", *TRIP, "--format", "tobi").out.splitlines()
    assert len({len(line) - len(line.lstrip()) for line in lines if "H*" in line}) == 3


def test_a_name_stays_text_in_every_format(run, tmp_path):
    name = 'Elm <b>&amp; "Oak" Street'
    town = Drawn("a-----b", {"ab": name}, at=(-33.9, -70.7))
    trip = ["{},{}".format(*town.points[mark]) for mark in "ab"]
    trip += ["--map", town.write(tmp_path / "town.osm"), "--format"]
    assert ET.fromstring(run("route", *trip, "ssml").out).find(".//{*}b") is None
    track = ET.fromstring(run("route", *trip, "gpx").out)
    assert track.find(".//{*}b") is None
    assert len(track.findall(".//{*}trkpt")) == 2
    line, start, _ = json.loads(run("route", *trip, "geojson").out)["features"]
    assert line["geometry"]["coordinates"][0] == [-70.7, -33.9]
    assert start["properties"]["street"] == name


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((*TRIP, "--map", "nowhere.osm.pbf"), "does not exist"),
        (("Post Office", "0,0"), "outside the map"),
        (("Post Office", "Zzyzx Arcade"), "Zzyzx Arcade"),
        ((*TRIP, "--audio", "no/folder/trip.wav"), "no/folder/trip.wav"),
        ((*TRIP, "--audio", "trip.doc"), "trip.doc"),
        ((*TRIP, "--depart", "soon"), "departure time"),
    ],
)
def test_a_failure_is_one_message_and_no_file(run, arguments, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = run("route", *arguments, code=1)
    assert cause in printed.err
    assert (printed.out, printed.err.count("\n"), list(tmp_path.iterdir())) == ("", 1, [])


@pytest.mark.parametrize(
    "arguments", [(), ("route", "Post Office"), ("route", *TRIP, "--avoid", "hills")]
)
def test_wrong_usage(run, arguments):
    assert "usage:" in run(*arguments, code=2).err


def test_at_a_terminal_the_user_picks_among_places(run, monkeypatch, tmp_path):
    cafe = {"amenity": "cafe", "name": "Bean There"}
    town = Drawn(
        """
        x                            y
        a--------------b-------------c
        """,
        {"ab": "Elm Street", "bc": "Mill Road"},
        nodes={"x": cafe, "y": cafe},
    )
    trip = ("route", "{},{}".format(*town.points["b"]), "Bean There")
    trip += ("--map", town.write(tmp_path / "town.osm"))
    assert "Mill Road" in run(*trip, code=1).err
    heads = set()
    for choice in "12":
        monkeypatch.setattr(sys, "stdin", io.StringIO(f"9\n{choice}\n"))
        for stream in (sys.stdin, sys.stderr):
            monkeypatch.setattr(stream, "isatty", lambda: True)
        heads.add(run(*trip).out.split()[1])
    assert heads == {"east", "west"}


def test_a_built_map_is_listed_and_used_by_name(run, tmp_path, monkeypatch):
    monkeypatch.setenv("DIRECTIONS_HOME", str(tmp_path / "home"))
    source = Drawn("a-----b", {"ab": "Elm Street"}).write(tmp_path / "My Town.osm")
    assert "--map my-town" in run("map", "build", source).out
    source.unlink()
    assert run("map", "list").out.startswith("my-town ")
    assert json.loads(run("map", "info", "my-town", "--format", "json").out)["country"] == "US"
    monkeypatch.setenv("DIRECTIONS_MAP", "my-town")
    assert "Elm Street" in run("find", "elm st").out


def test_written_directions_load_no_heavy_library():
    Navigator.open()
    script = f"""
import sys
from directions.cli import main
main(["route", *{TRIP}, "--format", "json"])
print(*sys.modules, file=sys.stderr)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    heavy = {"piper", "onnxruntime", "parselmouth", "osmnx", "osmium", "fastapi", "nltk", "rich"}
    assert not heavy & set(done.stderr.split())

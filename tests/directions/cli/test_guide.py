"""The command guide, with a simulated trip and with recordings."""

import json
import subprocess
import sys

import pytest
import soundfile

from tests.directions.live.positions.recordings import TRIP, gpx, nmea, sentence

GUIDE = "guide", TRIP[0]
SIMULATE = *GUIDE, "--from", TRIP[1], "--simulate"


def prompts(printed):
    return [json.loads(line) for line in printed.out.splitlines()]


def assert_whole_trip(printed):
    kinds = [prompt["kind"] for prompt in prompts(printed)]
    assert (kinds[0], kinds[-1]) == ("depart", "arrive")
    assert "act" in kinds
    assert "correct" not in kinds


def test_each_prompt_is_printed_with_its_time(run):
    lines = run(*SIMULATE).out.splitlines()
    assert lines[0].startswith(" 0:00  Head ")
    assert "Thimble Library" in lines[-1]
    assert [line[:5] for line in lines] == sorted(line[:5] for line in lines)


def test_a_missed_act_is_corrected(run):
    said = prompts(run(*SIMULATE, "--miss", 1, "--speed-up", 5000, "--format", "json"))
    assert [prompt["kind"] for prompt in said].count("correct") == 1
    assert said[-1]["kind"] == "arrive"
    assert "can be missed are from 1 to" in run(*SIMULATE, "--miss", 99, code=1).err


def test_the_recording_has_the_prompts_without_the_long_silences(run, tmp_path, buzzer):
    sound = "--audio", tmp_path / "drive.wav", "--voice", buzzer
    said = prompts(run(*SIMULATE, *sound, "--format", "json"))
    spoken_s = sum(prompt["duration_s"] for prompt in said)
    recorded_s = soundfile.info(tmp_path / "drive.wav").duration
    assert 0.7 * spoken_s < recorded_s < spoken_s + 2.3 * len(said) < said[-1]["time_s"]


@pytest.mark.parametrize(
    "arguments", [(), ("--simulate",), ("--gpx", "a", "--miss", 1), ("--gpx", "a", "--speed-up", 0)]
)
def test_wrong_usage(run, arguments):
    assert "usage" in run(*GUIDE, *arguments, code=2).err


@pytest.mark.parametrize(
    ("form", "encoding"),
    [
        ({}, "utf-8"),
        ({"version": "1.0"}, "utf-8-sig"),
        ({"times": False}, "cp1252"),
        ({"segments": 3}, "utf-16"),
        ({"route": True, "times": False}, "utf-8"),
    ],
)
def test_gpx_as_devices_write_it(run, tmp_path, form, encoding):
    (path := tmp_path / "drive.gpx").write_text(gpx(**form), encoding)
    assert_whole_trip(run(*GUIDE, "--gpx", path, "--format", "json"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is not a GPX file"),
        ('<gpx><trk><trkseg><trkpt lat="1"', "Cannot read"),
        ('<gpx><wpt lat="42.38" lon="-72.31"/></gpx>', "Waypoints are not enough"),
        (
            '<gpx><rte><rtept lat="42.3" lon="-72"/><rtept lat="42.4" lon="-72"/></rte></gpx>',
            "too far apart",
        ),
        ('<gpx><rte><rtept lat="142" lon="0"/><rtept lat="0" lon="0"/></rte></gpx>', "on Earth"),
    ],
)
def test_gpx_that_cannot_be_followed(run, tmp_path, text, cause):
    (path := tmp_path / "drive.gpx").write_text(text)
    assert cause in run(*GUIDE, "--gpx", path, code=1).err


@pytest.mark.parametrize("form", [{}, {"kinds": ["GGA"]}, {"kinds": ["RMC"], "talker": "GN"}])
def test_nmea_with_damaged_sentences(run, tmp_path, form):
    lines = nmea(**form).splitlines(keepends=True)
    lines[9], lines[20] = lines[9].replace(",N,", ",S,"), lines[20][:30] + "\xb5b\x01"
    (path := tmp_path / "drive.nmea").write_text("".join(lines), "latin-1")
    assert_whole_trip(run(*GUIDE, "--nmea", path, "--format", "json"))


def test_a_receiver_with_no_fix_is_said_once(run, tmp_path):
    lines = nmea().splitlines(keepends=True)
    lines[20:20] = [sentence("GPRMC,,V,,,,,,,,,,N")] * 90
    (path := tmp_path / "drive.nmea").write_text("".join(lines))
    assert run(*GUIDE, "--nmea", path).out.count("I've lost your position.") == 1
    path.write_text("".join(lines[20:60]))
    assert "has no position" in run(*GUIDE, "--nmea", path, code=1).err


def test_nmea_on_standard_input_that_ends_early():
    command = [sys.executable, "-m", "directions", *GUIDE, "--nmea", "-"]
    done = subprocess.run(command, input=nmea()[:900], capture_output=True, text=True, check=True)
    assert done.stdout.startswith(" 0:00  Head ")
    assert done.stderr.endswith("The positions ended before the trip did.\n")

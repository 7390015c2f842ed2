import sys
import time

import pytest

from talker import MemoryCache, Speaker, TalkerError
from tests.talker.discourses import figure_3, score

pytestmark = pytest.mark.skipif(
    sys.platform == "win32", reason="the mock players are shell scripts"
)


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Makes a shell script the only player on the path."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.chdir(tmp_path)

    def install(name, script):
        (tmp_path / name).write_text(f"#!/bin/sh\nPATH=/bin:/usr/bin\n{script}\n")
        (tmp_path / name).chmod(0o755)

    return install


def test_the_first_phrase_plays_before_the_second_is_made(install, tmp_path):
    install("aplay", 'echo "$@" > options; cat > heard')
    heard = tmp_path / "heard"
    heard.touch()

    class Waiting(MemoryCache):
        asked = 0

        def get(self, key):
            self.asked += 1
            deadline = time.monotonic() + 20
            while self.asked > 1 and not heard.stat().st_size:
                assert time.monotonic() < deadline
                time.sleep(0.01)

    speech = Speaker(cache=Waiting(), threads=1).play(score("Turn left", "Stop"))
    assert heard.read_bytes() == speech.samples.tobytes()
    assert "-r 22050" in (tmp_path / "options").read_text()


def test_a_player_of_files_gets_each_phrase_in_turn(install, speaker, tmp_path):
    install("afplay", 'cat "$1" >> heard')
    part = figure_3()[2:4]
    speaker.play(part)
    assert (tmp_path / "heard").read_bytes() == b"".join(p.encode() for p in speaker.stream(part))


def test_a_players_own_complaint_is_passed_on(install, speaker):
    install("paplay", "echo 'Connection refused' >&2; exit 1")
    with pytest.raises(TalkerError, match="paplay could not play the sound: Connection refused"):
        speaker.play(figure_3()[2:4])


def test_without_a_player_the_message_says_what_to_install(install, speaker):
    with pytest.raises(TalkerError, match=r"no audio player.*aplay"):
        speaker.play(score("Stop"))

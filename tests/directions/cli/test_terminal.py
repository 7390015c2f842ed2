"""`directions call`."""

import io
import os
import subprocess
import sys

import pytest
import soundfile

from directions.cli import main

TRIP = "1 210# 624 1  3 844 1"


def test_a_scripted_call_is_printed_and_recorded(buzzer, tmp_path, capsys):
    (tmp_path / "notice.txt").write_text("Expect delays.")
    options = ["--voice", buzzer]
    options += ["--record", tmp_path / "call.wav", "--notice", tmp_path / "notice.txt"]
    assert main(["call", "--keys", "1 210#", *map(str, options)]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("Welcome to spoken directions. Expect delays.")
    assert lines[1::2] == ["> 1", "> 210#"]
    assert soundfile.info(tmp_path / "call.wav").duration > 15


def test_keys_from_a_pipe(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.StringIO(f"{TRIP}\n#\n#\n"))
    assert main(["call"]) == 0
    assert capsys.readouterr().out.endswith("turn right onto School Street.\n")


def test_a_key_that_no_telephone_has(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["call", "--keys", "1x"])
    assert "no key 'x'" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_at_a_terminal_a_key_needs_no_enter_and_cuts_the_prompt(tmp_path):
    import pty

    player = tmp_path / "paplay"
    # It never ends by itself, so the call goes on only if a key cuts it.
    script = f"open({str(tmp_path / 'playing')!r}, 'w'); import time; time.sleep(100)"
    player.write_text(f"#!{sys.executable}\n{script}")
    player.chmod(0o755)
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "directions", "call"]
    environment = os.environ | {"PATH": str(tmp_path)}
    with subprocess.Popen(
        command, stdin=theirs, stdout=subprocess.PIPE, text=True, env=environment
    ) as call:
        assert "Welcome" in call.stdout.readline()
        while not (tmp_path / "playing").exists():
            with pytest.raises(subprocess.TimeoutExpired):
                call.wait(0.05)
        os.write(ours, b"1")
        assert [call.stdout.readline() for _ in "12"][1].startswith("What's the house number?")
        os.write(ours, b"q")
        assert call.wait(60) == 0
    os.close(ours)
    os.close(theirs)

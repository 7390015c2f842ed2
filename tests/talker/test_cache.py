import errno
import os
from pathlib import Path

import pytest

from talker import DiskCache, MemoryCache, Speaker, Style, intone, voices
from talker.discourse import Discourse
from tests.talker.discourses import phrase, score, segment


class Spy(dict):
    def put(self, key, value):
        self[key] = value


def test_memory_forgets_the_least_recently_used():
    cache = MemoryCache(max_bytes=20)
    cache.put("a", b"a" * 10)
    cache.put("b", b"b" * 10)
    cache.get("a")
    cache.put("c", b"c" * 10)
    cache.put("huge", b"h" * 21)
    assert [key for key in ("a", "b", "c", "huge") if cache.get(key)] == ["a", "c"]


def test_disk_stays_within_its_bound_and_keeps_what_is_used(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    for number in range(60):
        # A new cache now and then, as with a new process.
        if number % 7 == 0:
            cache = DiskCache(tmp_path, max_bytes=1000)
        cache.put(f"{number:x}", b"x" * 50)
        os.utime(tmp_path / f"{number:x}.phrase", (number, number))
        assert cache.get("0")
        assert sum(path.stat().st_size for path in tmp_path.glob("*.phrase")) <= 1000
    assert cache.get("1") is None
    assert cache.get(f"{59:x}")
    assert (tmp_path / "notes.txt").exists()


def test_a_full_disk_is_a_miss_and_leaves_nothing(tmp_path, monkeypatch):
    def fill(path, _):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill)
    cache = DiskCache(tmp_path)
    cache.put("a", b"sound")
    assert cache.get("a") is None
    assert not list(tmp_path.iterdir())


def test_a_cached_phrase_needs_no_voice_and_is_the_same(tmp_path, monkeypatch):
    made = Speaker(cache=DiskCache(tmp_path), threads=1).speak(score("Turn left", "Stop"))
    monkeypatch.delattr(voices, "_load")
    again = Speaker(cache=DiskCache(tmp_path), threads=1).speak(score("Turn left", "Stop"))
    assert (again.encode(), again.times, again.tones()) == (made.encode(), made.times, made.tones())


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-2], lambda b: b[:-9] + b"x" * 9])
def test_a_damaged_entry_is_made_again(damage):
    cache = Spy()
    speaker = Speaker(cache=cache, threads=1)
    made = speaker.speak(score("Stop")).encode()
    [(key, whole)] = cache.items()
    cache[key] = damage(whole)
    assert speaker.speak(score("Stop")).encode() == made
    assert cache[key] == whole


def test_a_store_that_is_down_is_only_a_miss(speaker):
    class Down:
        def get(self, *_):
            raise ConnectionError

        put = get

    made = Speaker(cache=Down(), threads=1).speak(score("Stop"))
    assert made.encode() == speaker.speak(score("Stop")).encode()


def test_the_key_holds_all_that_shapes_the_sound_and_nothing_else():
    cache = Spy()
    usual = Speaker(cache=cache, threads=1)
    usual.speak(score(phrase("Go", act=1), phrase("Go", act=2)))
    assert len(cache) == 1
    usual.speak(score(segment("Go")))
    usual.speak(score("!Go"))
    usual.speak(score(phrase("Go", continued=True)))
    usual.speak(intone(Discourse(segment("Go")), Style(baseline_hz=100)))
    Speaker(cache=cache, threads=1, rate=1.5).speak(score("Go"))
    Speaker(cache=cache, threads=1, plain=True).speak(score("Go"))
    assert len(cache) == len(set(cache.values())) == 7

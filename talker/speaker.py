"""A voice with its options, which turns scores into speech."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from talker.cache import MemoryCache, PhraseCache
from talker.errors import TalkerError
from talker.lexicon import Lexicon
from talker.pace import FASTEST_RATE, SLOWEST_RATE
from talker.player import Player
from talker.score import Score
from talker.sound.render import Rendering, render, render_plain
from talker.speech import Speech
from talker.voices import GTTS_NOTICE, choose_voice, renderer_identity

# Fixed, since the samples depend on the number of threads and must be the same on every machine.
_THREADS = 2
_AT_ONCE = 2


class Speaker:
    """Safe to share between threads, and cheap to make: a process loads each voice only once.

    `voice` is "default", "gtts", or a Piper voice's name or path. A named voice is fetched on first
    use. `rate` scales the speed of the words but not the pauses. `plain` keeps the voice's own
    intonation.
    """

    def __init__(
        self,
        voice: str | os.PathLike[str] = "default",
        *,
        lexicon: Lexicon | None = None,
        rate: float = 1.0,
        plain: bool = False,
        cache: PhraseCache | None = None,
        threads: int | None = None,
    ) -> None:
        if not SLOWEST_RATE <= rate <= FASTEST_RATE:
            raise TalkerError(f"the rate must be from {SLOWEST_RATE} to {FASTEST_RATE}, not {rate}")
        if threads is not None and threads < 1:
            raise TalkerError(f"a voice needs at least one thread, not {threads}")
        self._choice = choose_voice(voice, threads or _THREADS)
        self._lexicon = lexicon
        self._rate = float(rate)
        self._plain = plain
        self._cache = MemoryCache() if cache is None else cache
        self._options = f"{renderer_identity()} {self._choice.identity} {self._rate} {plain}"

    @property
    def notice(self) -> str | None:
        """What the user should be told before this voice is used."""
        return GTTS_NOTICE if self._choice.model is None else None

    @property
    def fingerprint(self) -> str:
        """A digest of all that shapes the sound, apart from the score."""
        entries = sorted(self._lexicon.entries.items()) if self._lexicon else []
        return hashlib.sha256(f"{self._options} {entries!a}".encode()).hexdigest()

    def load(self) -> None:
        """Load the voice now, and not at the first phrase that the cache lacks."""
        self._choice.voice()
        self._choice.range()

    def speak(self, score: Score) -> Speech:
        parts, pauses_ms = zip(*self._parts_to_say(score), strict=True)
        # Setting the pitch takes one core, so the network works on another phrase meanwhile.
        with ThreadPoolExecutor(min(self._choice.threads, _AT_ONCE)) as pool:
            renderings = list(pool.map(self._rendering, parts))
        return Speech.joined(list(map(Speech.of, parts, renderings, pauses_ms)))

    def stream(self, score: Score) -> Iterator[Speech]:
        """Each intonational phrase as soon as it is ready, with the pause that follows it."""
        for part, pause_ms in self._parts_to_say(score):
            yield Speech.of(part, self._rendering(part), pause_ms)

    def recall(self, score: Score) -> Speech | None:
        """The speech, if the cache has all of it. The voice is not loaded."""
        parts = []
        for part, pause_ms in self._parts(score):
            if (rendering := self._cached(self._key(part))) is None:
                return None
            parts.append(Speech.of(part, rendering, pause_ms))
        return Speech.joined(parts) if parts else None

    def play(self, score: Score) -> Speech:
        """Speak aloud, starting with the first phrase while the others are still being made."""
        parts = []
        with Player() as player:
            for part in self.stream(score):
                player.play(part)
                parts.append(part)
        return Speech.joined(parts)

    def _parts_to_say(self, score: Score) -> Iterator[tuple[Score, int]]:
        if not score.phrases:
            raise TalkerError("there is nothing to say")
        return self._parts(score)

    def _parts(self, score: Score) -> Iterator[tuple[Score, int]]:
        return (self._lexicon.apply(score) if self._lexicon else score).parts()

    def _key(self, part: Score) -> str:
        return hashlib.sha256(self._options.encode() + part.sound().to_bytes()).hexdigest()

    def _cached(self, key: str) -> Rendering | None:
        with suppress(OSError):
            return Rendering.from_bytes(self._cache.get(key) or b"")
        return None

    def _rendering(self, part: Score) -> Rendering:
        key = self._key(part)
        if cached := self._cached(key):
            return cached
        voice = self._choice.voice()
        if self._plain:
            rendering = render_plain(part.phrases, voice, self._rate)
        else:
            rendering = render(part.phrases, part.style, voice, self._choice.range(), self._rate)
        with suppress(OSError):
            self._cache.put(key, rendering.to_bytes())
        return rendering

"""A voice with its options, which turns scores into speech."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator
from contextlib import suppress

from talker.cache import MemoryCache, PhraseCache
from talker.errors import TalkerError
from talker.lexicon import Lexicon
from talker.player import Player
from talker.score import Score
from talker.sound.render import Rendering, render, render_plain
from talker.speech import Speech
from talker.voices import GTTS_NOTICE, choose_voice, renderer_identity

SLOWEST_RATE, FASTEST_RATE = 0.5, 2.0
# Not the number of cores, because the samples would then differ from one machine to the next.
_THREADS = 2


class Speaker:
    """Safe to share between threads, and cheap to make: a process loads each voice only once.

    `voice` is "default", "gtts" or the path of a Piper model. `rate` scales the speed of the
    words but not the pauses. `plain` keeps the voice's own intonation.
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
        self._choice.range()

    def speak(self, score: Score) -> Speech:
        return Speech.joined(list(self.stream(score)))

    def stream(self, score: Score) -> Iterator[Speech]:
        """Each intonational phrase as soon as it is ready, with the pause that follows it."""
        if not score.phrases:
            raise TalkerError("there is nothing to say")
        if self._lexicon:
            score = self._lexicon.apply(score)
        remaining = len(score.phrases)
        for phrases in score.intonational_phrases():
            remaining -= len(phrases)
            part = Score(phrases, score.style)
            yield Speech.of(part, self._rendering(part), phrases[-1].pause_ms if remaining else 0)

    def play(self, score: Score) -> Speech:
        """Speak aloud, starting with the first phrase while the others are still being made."""
        parts = []
        with Player() as player:
            for part in self.stream(score):
                player.play(part)
                parts.append(part)
        return Speech.joined(parts)

    def _rendering(self, part: Score) -> Rendering:
        # The act and the pause do not shape a phrase's sound, so other routes can share it.
        sound = Score(tuple([p._replace(act=None, pause_ms=0) for p in part.phrases]), part.style)
        key = hashlib.sha256(self._options.encode() + sound.to_bytes()).hexdigest()
        with suppress(OSError):
            if cached := Rendering.from_bytes(self._cache.get(key) or b""):
                return cached
        voice = self._choice.voice()
        if self._plain:
            rendering = render_plain(part.phrases, voice, self._rate)
        else:
            rendering = render(part.phrases, part.style, voice, self._choice.range(), self._rate)
        with suppress(OSError):
            self._cache.put(key, rendering.to_bytes())
        return rendering

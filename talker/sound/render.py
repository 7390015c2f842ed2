"""One intonational phrase, from its tones to finished samples with word times."""

from __future__ import annotations

import json
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from talker.discourse import Status
from talker.errors import TalkerError
from talker.score import Span, TonedPhrase, TonedWord
from talker.sound import loudness, pitch
from talker.sound.arrays import Floats, Pcm
from talker.sound.bend import bend
from talker.sound.contour import Contour, ToneAnchors, VoiceRange, contour
from talker.sound.phones import PRIMARY
from talker.sound.script import (
    Recording,
    ScriptWord,
    Voice,
    plain_script,
    sonorant_spans,
    toned_script,
)
from talker.style import Style

_RANGE_SAMPLE = "Many drivers know the way along the river and over the old bridge"
# A rhyme has faded once it is this far below its loudest.
FADED_DB = -12.0
_OVERRUN_S = 0.06
# Where the voice is faded before a closing consonant, from the end of the last rhyme.
_RISE_EARLY_S, _FALL_LATE_S = 0.025, 0.01


class Rendering(NamedTuple):
    """One intonational phrase as sound, which is what the caches hold."""

    samples: Pcm
    sample_rate: int
    words: tuple[Span, ...]
    # The pitch that was imposed; empty where the voice kept its own.
    target: Contour

    def to_bytes(self) -> bytes:
        header = [self.sample_rate, self.words, *(values.tolist() for values in self.target)]
        body = json.dumps(header).encode() + b"\n" + self.samples.astype("<i2").tobytes()
        return zlib.crc32(body).to_bytes(4, "big") + body

    @classmethod
    def from_bytes(cls, data: bytes) -> Rendering | None:
        """None if the bytes are damaged."""
        body = data[4:]
        if not body or zlib.crc32(body).to_bytes(4, "big") != data[:4]:
            return None
        header, _, samples = body.partition(b"\n")
        sample_rate, words, times, hertz = json.loads(header)
        spans = tuple([Span(*word) for word in words])
        target = Contour(np.array(times), np.array(hertz))
        return cls(np.frombuffer(samples, "<i2"), sample_rate, spans, target)


def measure_range(voice: Voice) -> VoiceRange:
    """The voice's pitch range, from a sentence that it says in its own way."""
    words = [TonedWord(text, None, Status.NEW) for text in _RANGE_SAMPLE.split()]
    recording = voice.say(plain_script(words, ".", voice.language, 1.0))
    found = pitch.voice_range(recording.samples, recording.sample_rate)
    if found is None:
        raise TalkerError("the voice gave no speech with a pitch")
    return found


def render_plain(phrases: Sequence[TonedPhrase], voice: Voice, rate: float) -> Rendering:
    """One intonational phrase with the voice's own intonation."""
    words = [word for phrase in phrases for word in phrase.words]
    recording = voice.say(plain_script(words, phrases[-1].punctuation, voice.language, rate))
    return _rendering(recording, Contour(np.empty(0), np.empty(0)))


def render(
    phrases: Sequence[TonedPhrase], style: Style, voice: Voice, range_: VoiceRange, rate: float
) -> Rendering:
    """One intonational phrase with the pitch, length and loudness that its tones call for."""
    script = toned_script(phrases, voice.language, rate)
    words = [word for phrase in phrases for word in phrase.words]

    def guide(spans: Sequence[Sequence[Span]]) -> Contour:
        marks = [_anchors(*each, np.empty(0), 1) for each in zip(script.words, spans, strict=True)]
        return contour(phrases, marks, style, range_)

    samples, sample_rate, spans, steered = voice.say(script, guide)
    # Overlap-add is the more exact way to finish a steered voice, but it roughens a high one.
    bending = steered and range_.is_high
    if bending:
        measured = pitch.track_voice(samples, sample_rate, range_)
        seconds = np.arange(len(samples)) / sample_rate
        voiced = np.interp(seconds, measured.times, ~np.isnan(measured.hertz), 0, 0) > 0.25
    else:
        runs = pitch.find_pulses(samples, sample_rate, sonorant_spans(script, spans), range_)
        voiced = np.zeros(len(samples), bool)
        for run in runs:
            voiced[run[0] : run[-1]] = True
    voicing = voiced * loudness.envelope(samples, sample_rate)
    marks = [
        _anchors(*each, voicing, sample_rate) for each in zip(script.words, spans, strict=True)
    ]
    if bending and not script.words[-1].phones[-1].phone.is_sonorant:
        # A vowel creaks as it runs into a stop, an octave off the tone that it should end on.
        start_s, end_s = marks[-1].last_rhyme
        if phrases[-1].boundary == "H%":
            end_s = max(end_s - _RISE_EARLY_S, (start_s + end_s) / 2)
            marks[-1] = marks[-1]._replace(last_rhyme=Span(start_s, end_s))
        else:
            end_s += _FALL_LATE_S
        samples = loudness.unvoiced_after(samples, sample_rate, end_s)
    target = contour(phrases, marks, style, range_)
    samples = loudness.accentuated(samples, sample_rate, words, marks)
    if bending:
        samples, moved = bend(samples, sample_rate, measured, target, marks[-1].last_rhyme.start_s)
        spans = [[Span(*span) for span in moved(np.array(word))] for word in spans]
        target = Contour(moved(target.times), target.hertz)
    else:
        samples = pitch.impose(samples, sample_rate, runs, target)
    return _rendering(Recording(samples, sample_rate, spans), target)


def _anchors(
    word: ScriptWord, spans: Sequence[Span], voicing: Floats, sample_rate: int
) -> ToneAnchors:
    """A voice's own phone times are loose, so each is narrowed to where the voice is strong.

    `voicing` is the level of each voiced sample. It is empty before there is any sound.
    """

    def strong(start_s: float, end_s: float) -> Span:
        first = round(start_s * sample_rate)
        levels = voicing[first : round(end_s * sample_rate)]
        if not levels.any():
            return Span(start_s, end_s)
        places = first + np.flatnonzero(levels >= levels.max() * 10 ** (FADED_DB / 20))
        return Span(places[0] / sample_rate, places[-1] / sample_rate)

    phones = [timed.phone for timed in word.phones]
    vowels = [index for index, phone in enumerate(phones) if phone.is_vowel] or [0]
    stressed = next((index for index in vowels if phones[index].stress == PRIMARY), vowels[0])
    last = vowels[-1]
    while last + 1 < len(phones) and phones[last + 1].is_sonorant:
        last += 1
    # The voice may run on into a closing consonant.
    overrun_s = _OVERRUN_S if len(voicing) and last + 1 < len(phones) else 0.0
    rhyme = strong(spans[vowels[-1]].start_s, spans[last].end_s + overrun_s)
    vowel = strong(*spans[stressed])
    if stressed == vowels[-1]:
        vowel = Span(rhyme.start_s, max(vowel.end_s, rhyme.start_s))
    return ToneAnchors(Span(spans[0].start_s, spans[-1].end_s), vowel, rhyme)


def _rendering(recording: Recording, target: Contour) -> Rendering:
    """The recording without the silence around it, so that the pauses are exactly the score's."""
    starts = [spans[0].start_s for spans in recording.spans]
    heard = loudness.audible(
        recording.samples, recording.sample_rate, Span(starts[0], recording.spans[-1][-1][1])
    )
    offset = heard.start / recording.sample_rate
    duration = (heard.stop - heard.start) / recording.sample_rate
    # Every word keeps some time of its own, even one that the voice swallowed.
    least = min(0.01, duration / len(starts))
    edges = [0.0]
    for left, start in zip(range(len(starts) - 1, 0, -1), starts[1:], strict=True):
        edges.append(min(max(float(start) - offset, edges[-1] + least), duration - left * least))
    return Rendering(
        loudness.normalized(recording.samples[heard], recording.sample_rate),
        recording.sample_rate,
        tuple(map(Span, edges, [*edges[1:], duration])),
        _clipped(target, offset, duration),
    )


def _clipped(target: Contour, offset: float, duration: float) -> Contour:
    inside = (target.times >= offset) & (target.times <= offset + duration)
    return Contour((target.times[inside] - offset).round(3), target.hertz[inside].round(1))

"""Tones as a line of pitch targets, in the paper's range and then in a voice's own."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from talker.discourse import Status
from talker.score import Accent, Span, TonedPhrase, TonedWord
from talker.sound.arrays import Floats
from talker.style import Style

# The reference line: unaccented speech lies this share of the way up, above the final L%.
REFERENCE = 0.22
# Downstep approaches this share of the full height, so that late accents are still heard.
LOWEST_STEP = 0.6
# Semitones. An H% stays under the last accent, or the last word would seem to be accented.
LEAST_RISE, MOST_RISE, UNDER_NUCLEUS = 3.8, 4.8, 1.8
QUESTION_OVERSHOOT = 1.5
LOWERING_S = 0.5
# Semitones a second.
FASTEST_GLIDE = 55.0
# Semitones that an unaccented stretch drifts down, at most and in one second.
MOST_DRIFT, DRIFT = 0.8, 1.5
RISE_S, FALL_S = 0.11, 0.13
# Where in its vowel each accent reaches its peak and leaves it.
PEAKS = {
    Accent.FALLING: (0.15, 0.55),
    Accent.HIGH: (0.3, 0.8),
    Accent.DOWNSTEPPED: (0.2, 0.7),
    Accent.RISING: (0.5, 0.9),
}
# How much of its height is kept on the way to an accent on the next word.
_KEPT = {Accent.FALLING: 0.3, Accent.HIGH: 0.7, Accent.DOWNSTEPPED: 0.7, Accent.RISING: 0.5}
_STEP_S = 0.01
_HIGH_VOICE_HZ = 140.0


class ToneAnchors(NamedTuple):
    """The times in one word that tones are aligned to."""

    word: Span
    stressed_vowel: Span
    # From the start of the last vowel to where the voice fades.
    last_rhyme: Span


class VoiceRange(NamedTuple):
    """How the paper's pitches map onto one voice's."""

    baseline_hz: float
    # Semitones of this voice for one semitone of the paper's speaker.
    scale: float

    @property
    def is_high(self) -> bool:
        return self.baseline_hz > _HIGH_VOICE_HZ


class Contour(NamedTuple):
    """Pitch over time, in hertz at each time in seconds."""

    times: Floats
    hertz: Floats


class _Targets:
    """Pitch targets in semitones above the baseline. Their times are kept in rising order."""

    def __init__(self) -> None:
        self.times: list[float] = []
        self.heights: list[float] = []

    def add(self, time: float, height: float) -> None:
        self.times.append(max(time, self.times[-1] + 0.001) if self.times else time)
        self.heights.append(height)

    def glide(self, time: float, height: float) -> None:
        """Add a target, or the nearest height to it that a voice can reach in the time."""
        reach = FASTEST_GLIDE * max(time - self.times[-1], 0)
        self.add(time, min(max(height, self.heights[-1] - reach), self.heights[-1] + reach))


def contour(
    phrases: Sequence[TonedPhrase], marks: Sequence[ToneAnchors], style: Style, voice: VoiceRange
) -> Contour:
    """The pitch of one intonational phrase. `marks` runs through all of its words."""
    targets = _Targets()
    start = 0
    for phrase in phrases:
        top = voice.scale * _semitones(phrase.topline_hz / style.baseline_hz)
        _add_accents(targets, phrase, marks[start : start + len(phrase.words)], top, style)
        start += len(phrase.words)
    times = np.arange(0, marks[-1].word.end_s + _STEP_S, _STEP_S)
    # Each move eases in and out, as natural pitch has no sharp corners.
    place = np.interp(times, targets.times, np.arange(len(targets.times)))
    eased = np.floor(place) + (1 - np.cos(np.pi * (place % 1))) / 2
    heights = np.interp((place + eased) / 2, np.arange(len(targets.times)), targets.heights)
    last = phrases[-1]
    if last.final_lowering is not None and last.boundary == "L%":
        progress = np.clip((times - marks[-1].last_rhyme.end_s) / LOWERING_S + 1, 0, 1)
        heights += voice.scale * _semitones(last.final_lowering) * progress**2
    return Contour(times, voice.baseline_hz * 2 ** (heights / 12))


def _semitones(ratio: float) -> float:
    return 12 * math.log2(ratio)


def _within(span: Span, share: float) -> float:
    return span.start_s + share * (span.end_s - span.start_s)


def _add_accents(
    targets: _Targets, phrase: TonedPhrase, marks: Sequence[ToneAnchors], top: float, style: Style
) -> None:
    low = REFERENCE * top
    words = phrase.words
    accents = [(index, word.accent) for index, word in enumerate(words) if word.accent]
    step = 1.0
    peak = low
    if words[0].accent is None:
        targets.add(marks[0].word.start_s, low + MOST_DRIFT / 2)
    for index, accent in accents:
        mark = marks[index]
        nuclear = index == accents[-1][0]
        peak = low + (top - low) * _prominence(words[index], step, style)
        if nuclear and phrase.phrase_accent == "H":
            peak = (low + peak) / 2
        vowel = mark.stressed_vowel
        if index == len(words) - 1 and vowel.start_s >= mark.last_rhyme.start_s:
            # The phrase's last tones share this syllable, so the accent keeps to its start.
            share = 0.25 if phrase.tune == "L H%" else 0.45
            vowel = Span(vowel.start_s, min(vowel.end_s, _within(mark.last_rhyme, share)))
        reached, left = (_within(vowel, share) for share in PEAKS[accent])
        after_accent = index > 0 and words[index - 1].accent is not None
        onset = max(reached - RISE_S, mark.word.start_s)
        since = targets.times[-1] if targets.times else 0.0
        if accent is Accent.RISING:
            targets.add(max(onset - 0.06, mark.word.start_s - 0.03), low)
            targets.add(max(onset, vowel.start_s - 0.03), low / 2)
        elif index == 0:
            targets.add(onset, (low + peak) / 2)
        elif not after_accent:
            targets.add(min(onset, reached - 0.05), low - min(DRIFT * (onset - since), MOST_DRIFT))
        targets.add(reached, peak)
        targets.add(left, peak)
        if not nuclear:
            _add_fall(targets, accent, mark, words[index + 1], low, peak)
        if accent in (Accent.FALLING, Accent.RISING):
            step = LOWEST_STEP + (step - LOWEST_STEP) * style.downstep
    nucleus = marks[accents[-1][0] if accents else 0]
    _add_edge_tones(targets, phrase, nucleus, marks[-1], low, peak, top)


def _prominence(word: TonedWord, step: float, style: Style) -> float:
    # A contrast breaks out of the downstep, and so tops every plain accent of its phrase.
    height = style.contrastive_prominence if word.status is Status.CONTRASTIVE else step
    weak = word.status is Status.INFERABLE or word.accent is Accent.DOWNSTEPPED
    return height * style.inferable_prominence if weak else height


def _add_fall(
    targets: _Targets,
    accent: Accent,
    mark: ToneAnchors,
    following: TonedWord,
    low: float,
    peak: float,
) -> None:
    left = targets.times[-1]
    if following.accent is None:
        # Down by the end of the word, and low from there until the next accent.
        fall = FALL_S if accent is Accent.FALLING else 2 * FALL_S
        targets.add(min(left + fall, max(mark.word.end_s, left + 0.05)), low)
    elif following.accent is not Accent.RISING:
        targets.add(min(left + FALL_S, mark.word.end_s), low + _KEPT[accent] * (peak - low))


def _add_edge_tones(
    targets: _Targets,
    phrase: TonedPhrase,
    nucleus: ToneAnchors,
    last: ToneAnchors,
    low: float,
    peak: float,
    top: float,
) -> None:
    """The phrase accent, from the last pitch accent on, and then the boundary tone."""
    left = targets.times[-1]
    rest = Span(max(left, last.last_rhyme.start_s), last.last_rhyme.end_s)
    # The last tone is reached while the voice is still strong.
    end = max(rest.end_s - 0.025, _within(rest, 0.8))
    if phrase.phrase_accent == "H":
        if phrase.boundary:
            targets.add(_within(rest, 0.2), (peak + top) / 2)
        targets.add(end, top + QUESTION_OVERSHOOT if phrase.boundary else top)
        return
    # With room to spare, the fall is over before the last syllable and the L runs on low.
    fallen = min(left + FALL_S, max(nucleus.word.end_s, left + 0.05))
    turn = _within(rest, 0.5 if left > last.last_rhyme.start_s else 0.35)
    if phrase.boundary == "H%":
        if fallen < rest.start_s:
            targets.add(fallen, low / 2)
        targets.glide(turn - 0.01, 0)
        targets.glide(max(turn + 0.01, end - 0.15), 0)
        room = MOST_RISE if nucleus is last else peak - UNDER_NUCLEUS - targets.heights[-1]
        targets.add(end, targets.heights[-1] + min(max(room, LEAST_RISE), MOST_RISE))
    else:
        if fallen < turn:
            targets.add(fallen, low)
            targets.add(_within(rest, 0.15), low)
        targets.glide(end, -0.5 if phrase.boundary else low / 2)

"""Even loudness, and clean edges for exact pauses."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from talker.discourse import Status
from talker.score import Span, TonedWord
from talker.sound.arrays import Floats, Pcm
from talker.sound.contour import ToneAnchors
from talker.sound.pitch import moving_average

# Decibels below full scale, for the louder half of a phrase.
LEVEL_DB = -20.0
CEILING = 0.89
ACCENT_DB, CONTRAST_DB, DEACCENTED_DB = 1.0, 2.0, -1.0
# Sound this far below the phrase's level is silence.
SILENCE_DB = -30.0
_FADE_S = 0.005
_FADED_GAIN = 0.1


def envelope(samples: Floats, sample_rate: int, window_s: float = 0.02) -> Floats:
    """The RMS amplitude around each sample."""
    power = moving_average(samples**2, round(window_s * sample_rate))
    return np.sqrt(np.maximum(power, 0))


def _level(levels: Floats) -> float:
    speech = levels[levels >= 0.05 * levels.max()]
    return float(np.sqrt(np.mean(speech**2))) + 1e-9


def audible(samples: Floats, sample_rate: int, spoken: Span) -> slice:
    """The samples from the first sound of the words to the last."""
    levels = envelope(samples, sample_rate, 0.01)
    loud = levels >= _level(levels) * 10 ** (SILENCE_DB / 20)
    # A breath or a click well outside the words is not part of them.
    loud[: max(0, round((spoken.start_s - 0.06) * sample_rate))] = False
    loud[round((spoken.end_s + 0.1) * sample_rate) :] = False
    places = np.flatnonzero(loud)
    return slice(int(places[0]), int(places[-1]) + 1) if len(places) else slice(0, len(samples))


def accentuated(
    samples: Floats, sample_rate: int, words: Sequence[TonedWord], marks: Sequence[ToneAnchors]
) -> Floats:
    """The samples with accented vowels a little louder, and given words a little quieter."""
    decibels = np.zeros(len(samples))
    for word, mark in zip(words, marks, strict=True):
        if word.accent is not None:
            span = mark.stressed_vowel
            gain = CONTRAST_DB if word.status is Status.CONTRASTIVE else ACCENT_DB
        else:
            span, gain = mark.word, DEACCENTED_DB if word.status is Status.GIVEN else 0.0
        decibels[round(span.start_s * sample_rate) : round(span.end_s * sample_rate)] = gain
    return samples * 10 ** (moving_average(decibels, sample_rate // 25) / 20)


def unvoiced_after(samples: Floats, sample_rate: int, end_s: float) -> Floats:
    """The samples with the voice faded out after `end_s`, but not a closing hiss or burst."""
    lows = moving_average(samples, sample_rate // 2000)
    voiced = envelope(lows, sample_rate) > 0.4 * envelope(samples, sample_rate)
    voiced[: round(end_s * sample_rate)] = False
    return samples * moving_average(np.where(voiced, _FADED_GAIN, 1.0), sample_rate // 50)


def normalized(samples: Floats, sample_rate: int) -> Pcm:
    """At the common level, with peaks held down and both ends faded, so that joins never click."""
    samples = samples * (10 ** (LEVEL_DB / 20) / _level(envelope(samples, sample_rate)))
    # Peaks are rounded off only above a knee, which few of them reach.
    knee = 0.7 * CEILING
    over = np.abs(samples) > knee
    excess = (np.abs(samples[over]) - knee) / (CEILING - knee)
    samples[over] = np.sign(samples[over]) * (knee + (CEILING - knee) * np.tanh(excess))
    fade = np.linspace(0, 1, min(round(_FADE_S * sample_rate), len(samples) // 2))
    samples[: len(fade)] *= fade
    samples[len(samples) - len(fade) :] *= fade[::-1]
    return (samples * 32767).round().astype(np.int16)

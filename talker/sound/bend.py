"""Small changes of pitch, made by playing the sound a little faster or slower.

Overlap-add can make any change, but roughens a high voice even where it changes nothing.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import soxr

from talker.sound.arrays import Floats
from talker.sound.contour import Contour
from talker.sound.loudness import envelope
from talker.sound.pitch import smoothed

# Semitones. A gap between target and measurement that is not believed is the tracker's mistake.
_OVERSHOOT, _MOST_SEMITONES, _BELIEVED_SEMITONES = 0.15, 5.0, 9.0
# Standard deviations of blurs, in the tracker's frames.
_LOOSE, _CLOSE = 3.0, 1.0
# Linear interpolation is exact enough in sound that is sampled this much more finely.
_OVERSAMPLING = 8
_WINDOW_S = 0.023
# Shorter than any pitch period, so that the spectral envelope holds no harmonics.
_ENVELOPE_S = 0.0016
_MOST_GAIN = 1.5


def bend(
    samples: Floats, sample_rate: int, measured: Contour, target: Contour, ending_s: float
) -> tuple[Floats, Callable[[Floats], Floats]]:
    """The sound with its pitch moved onto the target, and a map from its old times to the new.

    The phrase's last tones begin at `ending_s`.
    """
    old = np.arange(len(samples)) / sample_rate
    levels = np.interp(measured.times, old, envelope(samples, sample_rate))
    speeds = np.interp(old, measured.times, 2 ** (_shifts(measured, levels, target, ending_s) / 12))
    new = (np.cumsum(1 / speeds) - 1 / speeds[0]) / sample_rate
    sources = np.interp(np.arange(0, new[-1], 1 / sample_rate), new, old)
    fine = soxr.resample(samples, 1, _OVERSAMPLING)
    bent = np.interp(sources * sample_rate * _OVERSAMPLING, np.arange(len(fine)), fine)
    restored = _with_formants_restored(bent, sample_rate, np.interp(sources, old, speeds))
    return restored, lambda times: np.interp(times, old, new)


def _shifts(measured: Contour, levels: Floats, target: Contour, ending_s: float) -> Floats:
    """Semitones for each of the tracker's frames.

    Following every wobble would roughen the voice. So the shift is smooth, and departs from that
    only to keep peaks from overshooting, and for the quick tones at the end of the phrase.
    """
    gaps = 12 * np.log2(np.interp(measured.times, *target) / measured.hertz)
    known = np.abs(gaps) < _BELIEVED_SEMITONES
    gaps = np.where(known, gaps, 0)

    def averaged(values: Floats, weights: Floats, blur: float) -> Floats:
        # Where there is no pitch, this fades to nothing.
        return smoothed(values * weights, blur) / (smoothed(weights, blur) + 0.01)

    # Pitch sags at the weak edges of a vowel, which must not lift its middle.
    loose = averaged(gaps, known * (levels / (levels.max() + 1e-9)) ** 2 * 4, _LOOSE)
    rest = averaged(gaps - loose, known * 1.0, _CLOSE)
    # After a voiceless consonant the voice starts high, for too short a time to survive a blur.
    sharp = np.pad(np.where(known, gaps - loose, 0), (0, 1))
    rest = np.minimum(rest, np.minimum(sharp[:-1], sharp[1:]))
    body = (loose + np.minimum(rest + _OVERSHOOT, 0)).clip(-_MOST_SEMITONES, _MOST_SEMITONES)
    ending = averaged(gaps, known * 1.0, _CLOSE)
    shifts: Floats = body + (ending - body) * np.interp(
        measured.times - ending_s, [-0.05, 0], [0, 1]
    )
    return shifts


def _with_formants_restored(samples: Floats, sample_rate: int, speeds: Floats) -> Floats:
    """Speed moves the formants with the pitch, which would change the vowels."""
    size = 1 << round(np.log2(_WINDOW_S * sample_rate))
    hop = size // 4
    window = np.hanning(size + 1)[:-1]
    padded = np.pad(samples, (size, size + -len(samples) % hop))
    frames = np.lib.stride_tricks.sliding_window_view(padded, size)[::hop]
    spectra = np.fft.rfft(frames * window)
    cepstra = np.fft.irfft(np.log(np.abs(spectra) + 1e-6))
    kept = round(_ENVELOPE_S * sample_rate)
    cepstra[:, kept : 1 - kept] = 0
    envelopes = np.fft.rfft(cepstra).real
    bins = np.arange(envelopes.shape[1])
    middles = (np.arange(len(frames)) * hop - size // 2).clip(0, len(samples) - 1)
    wanted = [
        np.interp(bins * speed, bins, shape)
        for speed, shape in zip(speeds[middles], envelopes, strict=True)
    ]
    gains = np.exp((wanted - envelopes).clip(-_MOST_GAIN, _MOST_GAIN))
    pieces = (np.fft.irfft(spectra * gains) * window).reshape(len(frames), 4, hop)
    joined = np.zeros((len(frames) + 3, hop))
    for quarter in range(4):
        joined[quarter : quarter + len(frames)] += pieces[:, quarter]
    restored: Floats = joined.ravel()[size : size + len(samples)] * hop / np.sum(window**2)
    return restored

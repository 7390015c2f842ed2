"""Fit the model by which a tried voice's pitch is steered, and save it in talker/voices.

python -m benchmarks.voice.fit VOICE [--lower SEMITONES]
"""

from __future__ import annotations

import argparse
import json

import numpy as np

from talker.discourse import Status
from talker.files import write_atomically
from talker.score import TonedWord
from talker.sound import pitch
from talker.sound.contour import VoiceRange
from talker.sound.render import measure_range
from talker.sound.script import plain_script
from talker.voices import collection
from talker.voices.piper import PiperVoice
from talker.voices.steering import FITS, features

# Between them they have every vowel, in the kind of words that directions use.
PHRASES = [
    "Take the third turn on the right",
    "Follow Church Avenue for about two miles",
    "Keep left toward the old airport",
    "Go straight on past the fuel station",
    "Your destination is five hundred feet down",
    "At the roundabout look for Boyd Square",
    "Merge onto Route Nine north",
    "Cross the river and stay in the near lane",
    "Walk south along Park Drive",
    "If you reach the school you have gone too far",
    "Bear right at the first light onto Wood Street",
    "Leave by exit thirteen and join Main Road",
    "Continue for a quarter of a mile",
    "Then make a sharp left up the hill",
    "The hotel is just before the corner",
    "Head west until the boulevard ends",
]
# Phrases that the voice says in its own way, in which the pitch channel is sought.
_OWN_WAY = 4
_RIDGE = 30.0
_FOLDS = 4


class Probe(PiperVoice):
    """A voice that shows its latent frames beside the pitch that they give."""

    def heard(
        self, text: str, range_: VoiceRange, channel: int | None = None, seed: int = 0
    ) -> tuple[np.ndarray, np.ndarray]:
        """Frames and semitones. A channel, if one is named, is made to wander at random."""
        words = [TonedWord(word, None, Status.NEW) for word in text.split()]
        encoded, _ = self._encode(plain_script(words, "", self.language, 1.0).words, None)
        latent = encoded[0][0]
        if channel is not None:
            wander = pitch.smoothed(np.random.default_rng(seed).standard_normal(latent.shape[1]), 4)
            # From just under the voice's usual pitch upwards, as our contours go.
            latent[channel] = latent[channel].mean() + 0.8 * wander / wander.std() + 0.3
        times, hertz = pitch.track_voice(self._network.decode(encoded), self._sample_rate, range_)
        middles = (np.arange(latent.shape[1]) + 0.5) * self._hop / self._sample_rate
        return latent, 12 * np.log2(np.interp(middles, times, hertz))


def pitch_channel(voice: Probe, range_: VoiceRange) -> int:
    """The channel that agrees best with the voice's own pitch."""
    latents, pitches = zip(*(voice.heard(text, range_) for text in PHRASES[:_OWN_WAY]), strict=True)
    rows = np.vstack([np.concatenate(pitches), np.hstack(latents)])
    return int(np.abs(np.corrcoef(rows[:, ~np.isnan(rows[0])])[0, 1:]).argmax())


def regression(rows: np.ndarray, semitones: np.ndarray) -> np.ndarray:
    """Ridge regression that gives little weight to the tracker's octave errors."""
    penalty = np.diag([0.1, 0.1, 0] + [_RIDGE] * (len(rows) - 3))
    trust = np.ones(len(semitones))
    for _ in range(5):
        weights = np.linalg.solve((rows * trust) @ rows.T + penalty, (rows * trust) @ semitones)
        trust = 1 / np.maximum((semitones - weights @ rows) ** 2 / 2, 1)
    return weights


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice", type=collection.full_name, choices=collection.TRIED)
    parser.add_argument("--lower", type=float, default=0, help="the baseline, in semitones")
    options = parser.parse_args()
    name = options.voice
    voice = Probe(collection.get(name), threads=1)
    range_ = measure_range(voice)
    channel = pitch_channel(voice, range_)
    heard = [voice.heard(text, range_, channel, seed) for seed, text in enumerate(PHRASES)]
    rows = np.hstack([features(latent, channel) for latent, _ in heard])
    semitones = np.concatenate([semitones for _, semitones in heard])
    rows, semitones = rows[:, ~np.isnan(semitones)], semitones[~np.isnan(semitones)]
    folds = np.arange(len(semitones)) * _FOLDS // len(semitones)
    misses = [
        semitones[held] - regression(rows[:, ~held], semitones[~held]) @ rows[:, held]
        for held in (folds == fold for fold in range(_FOLDS))
    ]
    weights = regression(rows, semitones)
    print(f"channel {channel}: {weights[:2].sum():.1f} semitones a unit")
    print(f"median error on held-out phrases: {np.median(np.abs(np.hstack(misses))):.2f} semitones")
    range_ = range_._replace(baseline_hz=round(range_.baseline_hz / 2 ** (options.lower / 12), 1))
    fits = json.loads(FITS.read_bytes()) | {name: [range_, channel, weights.round(3).tolist()]}
    lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(fit)}" for key, fit in sorted(fits.items()))
    write_atomically(FITS, f"{{\n{lines}\n}}\n".encode())


if __name__ == "__main__":
    main()

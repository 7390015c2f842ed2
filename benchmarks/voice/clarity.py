"""Clarity by two judges that know nothing of this project: PocketSphinx and DNSMOS."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence

import numpy as np
import soundfile
import soxr
from pocketsphinx import Decoder
from rapidfuzz.distance import Levenshtein
from speechmos import dnsmos

from talker import Speech

RATE = 16_000
_WINDOW = round(9.01 * RATE)


def heard(speech: Speech, encoding: str) -> np.ndarray:
    """The file that a listener gets, at the rate that both judges take."""
    samples, sample_rate = soundfile.read(io.BytesIO(speech.encode(encoding)), dtype="float32")
    return np.clip(soxr.resample(samples, sample_rate, RATE), -1, 1)


def word_errors(speeches: Sequence[Speech], encoding: str) -> tuple[int, int]:
    """Errors and words, with the general language model and one utterance at a time."""
    decoder = Decoder(samprate=RATE, loglevel="FATAL")
    errors, words = zip(*(_errors(decoder, speech, encoding) for speech in speeches), strict=True)
    return sum(errors), sum(words)


def _errors(decoder: Decoder, speech: Speech, encoding: str) -> tuple[int, int]:
    samples = np.pad(heard(speech, encoding), RATE // 5)
    # The recognizer's features are undefined in digital silence.
    hiss = np.random.default_rng(0).normal(0, 2, len(samples))
    pcm = (samples * 32000 + hiss).astype(np.int16)
    errors = total = 0
    said: list[str] = []
    for phrase, timed in zip(speech.score.phrases, speech.times, strict=True):
        if not said:
            start = timed.start_s
        said += _words(" ".join(word.text for word in phrase.words))
        if phrase.final_lowering is not None or timed is speech.times[-1]:
            decoder.start_utt()
            piece = pcm[round(start * RATE) : round((timed.end_s + 0.4) * RATE)]
            decoder.process_raw(piece.tobytes(), full_utt=True)
            decoder.end_utt()
            guess = decoder.hyp()
            errors += Levenshtein.distance(said, _words(guess.hypstr if guess else ""))
            total += len(said)
            said = []
    return errors, total


def _words(text: str) -> list[str]:
    return re.findall(r"[\w']+", text.lower().replace("onto", "on to"))


def opinion_scores(speech: Speech) -> list[float]:
    """DNSMOS's overall score for each nine seconds, without overlap."""
    samples = heard(speech, "wav")
    starts = range(0, max(len(samples) - _WINDOW, 0) + 1, _WINDOW)
    return [float(dnsmos.run(samples[at : at + _WINDOW], RATE)["ovrl_mos"]) for at in starts]

"""A high voice's pitch is finished by bending. The default voice is sent down that path here."""

import numpy as np

from talker import Speaker
from talker.sound.loudness import unvoiced_after
from tests.support import tones
from tests.talker.discourses import figure_3


def test_bending_gives_the_tones_and_keeps_the_word_times(speaker, monkeypatch):
    part = figure_3()[4:6]
    usual = speaker.speak(part)
    monkeypatch.setattr("talker.sound.contour._HIGH_VOICE_HZ", 0)
    speech = Speaker(threads=1).speak(part)
    assert speech.encode() != usual.encode()
    track, phrases = tones.Track(speech.samples, speech.sample_rate), speech.to_json()
    assert min(tones.accent_margins(track, phrases)) >= 1
    assert tones.rises(track, phrases)[0] >= 2
    assert tones.falls(track, phrases)[0] >= 2
    assert np.allclose(speech.times[0].words, usual.times[0].words, atol=0.2)


def test_creak_after_the_last_tone_is_faded_and_a_closing_hiss_is_kept():
    vowel = np.sin(np.arange(4410) * 2 * np.pi * 200 / 22050)
    hiss = np.diff(np.random.default_rng(0).standard_normal(2206)) / 10
    samples = np.concatenate([vowel, hiss])
    faded = unvoiced_after(samples, 22050, 0.1)
    assert np.allclose(faded[500:1900], samples[500:1900])
    assert np.abs(faded[2600:4200]).max() < 0.11
    assert np.allclose(faded[5200:6200], samples[5200:6200])

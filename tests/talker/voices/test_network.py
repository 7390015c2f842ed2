import numpy as np
import pytest

from talker.files import home
from talker.sound.contour import Contour
from talker.sound.pitch import track
from talker.sound.script import toned_script
from talker.voices import choose_voice, collection, find_model
from talker.voices.network import Network
from talker.voices.piper import PiperVoice
from talker.voices.steering import steering_for
from tests.talker.discourses import score

SCRIPT = toned_script(score("Follow _the narrow lane").phrases, "en", 1.0)


@pytest.mark.parametrize("hertz", [100.0, 150.0])
def test_the_network_itself_comes_near_the_pitch_that_is_asked_for(hertz):
    level = Contour(np.array([0.0]), np.array([hertz]))
    recording = choose_voice("default", 1).voice().say(SCRIPT, lambda _: level)
    heard = track(recording.samples, recording.sample_rate).hertz
    assert np.nanmedian(np.abs(12 * np.log2(heard / hertz))) < 1.5


@pytest.mark.parametrize("name", collection.TRIED)
def test_every_tried_voice_has_a_fit_in_which_its_channel_raises_the_pitch(name):
    assert sum(steering_for(name).weights[:2]) > 2


def test_a_saved_network_is_used_and_a_damaged_one_is_made_again(tmp_path, monkeypatch):
    model = find_model("default")
    monkeypatch.setenv("DIRECTIONS_HOME", str(tmp_path))
    first = PiperVoice(model, 1).say(SCRIPT).samples
    saved = min((home() / "networks").iterdir())
    whole = saved.read_bytes()
    saved.write_bytes(whole[:-1000] + bytes(1000))
    PiperVoice(model, 1)
    assert saved.read_bytes()[-1000:] != bytes(1000)
    monkeypatch.delattr("talker.voices.graph.network_parts")
    assert np.array_equal(PiperVoice(model, 1).say(SCRIPT).samples, first)


def test_steering_leaves_the_middle_of_a_consonant_alone():
    steering = steering_for(collection.DEFAULT)
    own = np.random.default_rng(0).standard_normal((192, 40)).astype(np.float32)
    latent = own.copy()
    steering.set_pitch(latent, np.full(40, 160.0), np.arange(40) < 20)
    assert np.array_equal(latent[:, 25:], own[:, 25:])
    assert not np.allclose(latent[steering.channel, :15], own[steering.channel, :15])


@pytest.mark.parametrize("frames", [1, 40])
def test_sound_made_in_pieces_has_no_seams(frames):
    latent = np.random.default_rng(0).standard_normal((1, 192, frames)).astype(np.float32)
    whole, pieces = (
        Network(find_model("default"), threads).decode([latent, np.ones_like(latent[:, :1])])
        for threads in (1, 3)
    )
    assert len(whole) == 256 * frames
    assert np.allclose(whole, pieces, rtol=0, atol=1e-6)

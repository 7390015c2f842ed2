import os
import warnings
from pathlib import Path

import pytest
from hypothesis import settings

from describer.knowledge import similarity
from talker.errors import DownloadError
from talker.voices import collection
from tests.support.buzzer import write_buzzer

settings.register_profile("quick", derandomize=True, deadline=None, database=None)
settings.load_profile("quick")

SHARED = Path(__file__).parents[2] / "shared"
# Models are fetched into this folder once, and it then stands in for the hub.
MODELS = Path(__file__).parents[1] / ".models"


def fetch_models():
    # With no network, the tests that need a model fail and the others run.
    try:
        collection.get(collection.DEFAULT)
    except DownloadError as error:
        warnings.warn(str(error), stacklevel=1)
    similarity.encoder()


@pytest.fixture(scope="session", autouse=True)
def own_home(tmp_path_factory):
    """No test reads the user's settings, writes among the user's maps or reaches the hub."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("DIRECTIONS_")]:
            patch.delenv(name)
        patch.setenv("DIRECTIONS_HOME", str(MODELS))
        fetch_models()
        patch.setenv("HF_ENDPOINT", str(MODELS))
        patch.setenv("DIRECTIONS_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(scope="session")
def buzzer(own_home, tmp_path_factory):
    """The path of a voice that takes almost no time."""
    return write_buzzer(tmp_path_factory.mktemp("voice"))


@pytest.fixture(scope="session")
def shared():
    """The folder of real maps and cases beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("the real maps and cases are not beside the checkout")
    return SHARED

import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, deadline=None, database=None)
settings.load_profile("quick")

SHARED = Path(__file__).parents[2] / "shared"


@pytest.fixture(scope="session", autouse=True)
def own_home(tmp_path_factory):
    """No test reads the user's settings or writes among the user's maps."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("DIRECTIONS_")]:
            patch.delenv(name)
        patch.setenv("DIRECTIONS_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of real maps and cases beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("the real maps and cases are not beside the checkout")
    return SHARED

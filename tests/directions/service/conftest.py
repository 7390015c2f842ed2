import asyncio
from contextlib import contextmanager
from functools import partial

import httpx
import pytest

from directions.service.app import create_app
from directions.service.settings import Settings
from directions.service.worker import Worker
from tests.directions.service import browser
from tests.support.serving import serving


@contextmanager
def client_of(*arguments, **settings):
    """A client of a real `directions serve`, which is its `service`."""
    with (
        serving(*arguments, **settings) as service,
        httpx.Client(base_url=service.url, timeout=120, trust_env=False) as client,
    ):
        client.service = service
        yield client


class InProcess(httpx.BaseTransport):
    def __init__(self, app):
        self._transport = httpx.ASGITransport(app)

    def handle_request(self, request):
        async def handle():
            answer = await self._transport.handle_async_request(request)
            return httpx.Response(
                answer.status_code, headers=answer.headers, content=await answer.aread()
            )

        return asyncio.run(handle())


@pytest.fixture(scope="session")
def in_process():
    """Makes a client of an application in this process. It starts at once, but makes no sound."""

    def client_with(**settings):
        worker = Worker(Settings(**settings))
        client = httpx.Client(transport=InProcess(create_app(worker)), base_url="http://town.test")
        client.worker = worker
        return client

    return client_with


@pytest.fixture(scope="session")
def serve(buzzer):
    """Starts a service, whose voice is the buzzer unless another is set."""
    return partial(client_of, voice=buzzer)


@pytest.fixture(scope="session")
def web(serve):
    """The sample town."""
    with serve() as client:
        yield client


@pytest.fixture(scope="session")
def speaking_web(own_home):
    """The sample town, with every setting at its default, and so with the real voice."""
    with client_of() as client:
        yield client


@pytest.fixture(scope="session")
def tab():
    """A browser with nothing open."""
    if browser.MISSING:
        pytest.skip("needs chromium and chromedriver")
    with browser.chromium() as driver:
        yield browser.Page(driver)

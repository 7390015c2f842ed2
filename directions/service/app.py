"""The application: its routes, and what runs beside them."""

from __future__ import annotations

import asyncio
import gc
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware
from fastapi.staticfiles import StaticFiles
from fastapi_offline import FastAPIOffline
from xstatic.pkg import leaflet

from describer.prompts.places import Way
from directions.routing.costs import Scenario
from directions.service import audio, calls, problems, site, trips
from directions.service.balance import Balancer, Board
from directions.service.desk import Desk
from directions.service.doorkeeper import Doorkeeper
from directions.service.osrm import endpoint as osrm

# A full collection walks the caches for tens of milliseconds, and a request leaves it nothing to
# free. Python's own thresholds would start one every few hundred requests.
_COLLECT_AFTER = (5000, 10, 200)


def create_app(desk: Desk, board: Board | None = None) -> FastAPI:
    """`board` is shared with the other workers, if there are any."""

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        async with desk.studio.running():
            await asyncio.to_thread(_warm_up, desk)
            async with calls.switchboard(desk):
                yield

    app = FastAPIOffline(
        title="spoken-directions",
        version=version("spoken-directions"),
        summary="Driving directions from OpenStreetMap, spoken with intonation.",
        redoc_url=None,
        lifespan=lifespan,
        swagger_ui_parameters={"validatorUrl": None},
    )
    app.state.desk = desk
    for module in (trips, audio, osrm, calls, site):
        app.include_router(module.router)
    app.mount("/page", StaticFiles(directory=site.PAGE))
    app.mount("/leaflet", StaticFiles(directory=leaflet.BASE_DIR))
    for kind in problems.HANDLED:
        app.add_exception_handler(kind, problems.explain)
    app.add_middleware(Doorkeeper, metrics=desk.metrics, log_urls=desk.settings.log_urls)
    if board:
        app.add_middleware(Balancer, board=board, load=lambda: desk.clerks.in_hand)
    if origins := desk.settings.cors_origins.replace(",", " ").split():
        app.add_middleware(
            CORSMiddleware,
            allow_origins=origins,
            allow_methods=["GET", "HEAD", "POST"],
            allow_headers=["Range", "If-None-Match"],
            expose_headers=["Retry-After", "ETag", "Content-Range"],
        )
    return app


def _warm_up(desk: Desk) -> None:
    """What the first request would otherwise wait for."""
    prepared, settings = desk.planner.map, desk.settings
    if prepared and not settings.router:
        prepared.finder.metric(Scenario())
    if desk.directory and (settings.takes_twilio or settings.agi_port):
        for way in Way:
            desk.directory.speller(way)
    # What is loaded by now stays, and a full collection that walked it would stall requests.
    gc.freeze()
    gc.set_threshold(*_COLLECT_AFTER)

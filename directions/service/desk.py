"""What one worker holds, and every route uses."""

from __future__ import annotations

from typing import Annotated

from fastapi import Depends, Request

from directions.errors import DirectionsError
from directions.narration import read_file
from directions.navigator import Navigator, open_planner
from directions.phone.directory import Directory
from directions.service.booth import Cast
from directions.service.clerks import Clerks
from directions.service.clips import Clip, ClipNames, is_too_long
from directions.service.metrics import Metrics
from directions.service.settings import Settings
from directions.service.studio import Studio
from talker import Lexicon, MemoryCache

MAX_NOTICE_CHARACTERS = 2000

_FILES_KEPT_BYTES = 32_000_000


class Desk:
    def __init__(self, settings: Settings, *, progress: bool = False) -> None:
        self.settings = settings
        self.key = settings.signing_key()
        self.metrics = Metrics()
        self.lexicon = Lexicon.load(settings.lexicon) if settings.lexicon else None
        cast = Cast(settings.voice, settings.threads_a_voice, self.lexicon, settings.redis_url)
        self.studio = Studio(cast, settings.audio_queue, self.metrics.phrases.inc)
        self.voice_fingerprint = self.studio.fingerprint
        self.clip_names = ClipNames(self.key, self.voice_fingerprint)
        self.files = MemoryCache(_FILES_KEPT_BYTES)

        self.notice = read_file(settings.notice) if settings.notice else None
        if self.notice and len(self.notice.text) > MAX_NOTICE_CHARACTERS:
            raise DirectionsError(f"A notice has at most {MAX_NOTICE_CHARACTERS:,} characters.")

        left = None if settings.drive_on is None else settings.drive_on == "left"
        self.planner = open_planner(
            settings.map, settings.units, left, settings.router, settings.router_timeout, progress
        )
        self.navigator = Navigator(self.planner)
        # A call spells its streets from the map, so a carrier cannot do without one.
        calls = self.planner.map or settings.takes_twilio or settings.agi_port
        self.directory = Directory(self.planner) if calls else None
        self.clerks = Clerks(settings.text_queue, jobs_wait=settings.router is not None)
        self.run = self.clerks.run

    def audio_url(self, clip: Clip, encoding: str = "wav", base: str = "") -> str | None:
        """`base` serves where no public URL is set. None for a sound that is too long."""
        if is_too_long(clip) or not clip.score.phrases:
            return None
        return self.base_url(base) + self.clip_names.path(clip, encoding)

    def base_url(self, otherwise: str) -> str:
        return (self.settings.public_url or otherwise).rstrip("/")


async def _desk(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


AtDesk = Annotated[Desk, Depends(_desk)]

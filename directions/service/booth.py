"""The process that speaks. It yields the cores to text, and never holds a worker's GIL."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from dataclasses import dataclass
from functools import cache, lru_cache

from directions.service.clips import Manner
from directions.service.shared_cache import SharedCache
from talker import Lexicon, Score, Speaker, Speech

_NICENESS = 10
_MANNERS_KEPT = 16


# Known by its identity, since a lexicon is slow to hash.
@dataclass(frozen=True, eq=False)
class Cast:
    """All that a process needs to speak as the service does."""

    voice: str
    threads: int
    lexicon: Lexicon | None
    redis_url: str | None


@cache
def _cache(redis_url: str | None) -> SharedCache:
    return SharedCache(redis_url)


@lru_cache(_MANNERS_KEPT)
def speaker(cast: Cast, manner: Manner) -> Speaker:
    return Speaker(
        cast.voice,
        lexicon=cast.lexicon,
        rate=manner.rate,
        plain=manner.plain,
        cache=_cache(cast.redis_url),
        threads=cast.threads,
    )


# In the speaking process, the one that it was started with.
_casts: list[Cast] = []


def enter(cast: Cast) -> None:
    _casts.append(cast)
    # A stop signal may reach the whole group, and the requests in hand still need their sound.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    threading.Thread(target=_leave_with_worker, daemon=True).start()


def _leave_with_worker() -> None:
    if worker := multiprocessing.parent_process():
        worker.join()
        os._exit(0)


def warm_up() -> None:
    speaker(_casts[0], Manner()).load()


def speak(manner: Manner, part: Score) -> Speech:
    return speaker(_casts[0], manner).speak(part)

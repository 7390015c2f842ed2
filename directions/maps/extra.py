"""The libraries that only graphs and downloads need."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from directions.errors import MapError


@contextmanager
def maps_extra(purpose: str) -> Iterator[None]:
    """Wraps an import, to say what to install if it fails."""
    try:
        yield
    except ImportError as error:
        raise MapError(
            f"{purpose} needs the 'maps' extra. In the checkout, run: pip install \".[maps]\""
        ) from error

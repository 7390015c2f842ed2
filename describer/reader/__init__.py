"""Plain English text as a discourse, with givenness, contrast, themes and rhemes."""

from describer.reader.document import MAX_BYTES, MAX_CHARACTERS, load, read
from describer.reader.errors import ReadError
from describer.reader.rules import Rules

__all__ = ["MAX_BYTES", "MAX_CHARACTERS", "ReadError", "Rules", "load", "read"]

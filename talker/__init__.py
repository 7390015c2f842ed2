"""How it sounds: tones, pitch and speech for a discourse."""

from talker.errors import TalkerError
from talker.intonation import intone
from talker.markup import SSML_DIALECTS, ssml, ssml_requests
from talker.notation import tobi
from talker.score import Accent, Score
from talker.style import Style

__all__ = [
    "SSML_DIALECTS",
    "Accent",
    "Score",
    "Style",
    "TalkerError",
    "intone",
    "ssml",
    "ssml_requests",
    "tobi",
]

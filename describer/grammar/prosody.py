"""Prosodic categories and how they combine (Prevost and Steedman 1994, section 2)."""

from __future__ import annotations

from enum import Enum


class Prosody(Enum):
    NULL = "X/X"
    THEME = "p:theme/b:lh"
    RHEME = "p:rheme/b:ll"
    PHRASE = "utterance/utterance"
    UTTERANCE = "utterance"

    # Hashed for every pair of chart items, where Enum's own method is slow.
    __hash__ = object.__hash__


# The paper has only L+H* and H*. The other accents are heard as H* is.
ACCENTS = {"L+H*": Prosody.THEME} | dict.fromkeys(["H*", "!H*", "H*+L", "L*"], Prosody.RHEME)

# The null tone composes with anything unfinished, and one phrase may hold several like accents.
# Finished phrases combine only with each other, which keeps the intonation structure.
COMBINATIONS = {
    (Prosody.NULL, Prosody.NULL): Prosody.NULL,
    (Prosody.PHRASE, Prosody.PHRASE): Prosody.PHRASE,
    (Prosody.PHRASE, Prosody.UTTERANCE): Prosody.UTTERANCE,
} | {
    pair: accent
    for accent in (Prosody.THEME, Prosody.RHEME)
    for pair in ((Prosody.NULL, accent), (accent, Prosody.NULL), (accent, accent))
}


def finish(prosody: Prosody, boundary: str, *, last: bool) -> Prosody | None:
    """Apply a boundary tone. A stretch of null tone is promoted to an unmarked theme.

    The last boundary may be left unwritten.
    """
    if prosody in (Prosody.PHRASE, Prosody.UTTERANCE):
        return None
    if prosody is Prosody.THEME and boundary not in ("", "L", "LH%", "LH$"):
        return None
    if last:
        return Prosody.UTTERANCE
    return None if boundary.endswith("$") else Prosody.PHRASE

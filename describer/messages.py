"""What a prompt of a trip under way has to say, before it has any words."""

from __future__ import annotations

from enum import StrEnum
from math import inf
from typing import NamedTuple

from describer.tour import Act, Cue, Relation


class PromptKind(StrEnum):
    DEPART = "depart"
    PREPARE = "prepare"
    ACT = "act"
    CONFIRM = "confirm"
    CORRECT = "correct"
    ARRIVE = "arrive"


class Mention(NamedTuple):
    """An act of the tour, and how the hearer is to know its place."""

    # Its index.
    act: int
    distance_m: float | None = None
    # Which of the turnings ahead on its side it is, from 1.
    nth: int | None = None
    # It comes at once, with no other turning before it.
    here: bool = False
    # It lies in (AT) or just AFTER a tunnel that is still ahead.
    tunnel: Relation | None = None
    # A turning that is still ahead, with a name that could be taken for the act's.
    look_alike: Cue | None = None


class Deviation(StrEnum):
    """How the route was left."""

    MISSED = "missed"
    TOO_EARLY = "too early"
    OTHER_WAY = "other way"
    UNKNOWN = "unknown"
    # No new route was found.
    NO_WAY_BACK = "no way back"


class Mistake(NamedTuple):
    deviation: Deviation
    # Of the old route: the act that was missed, or was taken too early.
    act: Act


class Message(NamedTuple):
    """What one prompt has to say."""

    kind: PromptKind
    mentions: tuple[Mention, ...] = ()
    # A start act at the hearer's place, whose distance runs to the next act.
    start: Act | None = None
    # The hearer is not yet on a road of the route.
    joining: bool = False
    mistake: Mistake | None = None
    # A walker is going the other way.
    turn_back: bool = False
    # The first act follows one that an earlier prompt told.
    continues: bool = False
    # The stop is already behind the hearer.
    passed: bool = False
    # The last prompt had the same words, for another act.
    again: bool = False
    # There is no time for a longer prompt.
    within_s: float = inf

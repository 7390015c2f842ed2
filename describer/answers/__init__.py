"""Answers to a driver's questions, and comparisons of routes: the route as a domain."""

from __future__ import annotations

from collections.abc import Sequence

from describer.answers.choices import CHOICES, choice_facts
from describer.answers.facts import RouteFacts
from describer.knowledge.domain import BUILT_IN, load_domain
from describer.planning.conversation import (
    MAX_QUESTION_CHARS,
    Conversation,
    QuestionError,
    Reply,
    checked,
)
from describer.planning.monologue import Monologue
from describer.planning.phrasing import fixed_phrases
from describer.tour import Tour
from talker.discourse import Discourse, Segment

__all__ = [
    "MAX_CONTEXT",
    "MAX_QUESTION_CHARS",
    "PREFERENCES",
    "QuestionError",
    "Reply",
    "answer",
    "compare",
    "remaining",
    "reply",
]

_ROUTE = load_domain(BUILT_IN / "route.toml")

MAX_CONTEXT = 50
PREFERENCES = tuple(_ROUTE.hearers)


def reply(tour: Tour, question: str, *, context: Sequence[str] = ()) -> Reply:
    """The answer, and whether the question was understood. `context` is oldest first."""
    earlier = [context] if isinstance(context, str) else context
    if len(earlier) > MAX_CONTEXT:
        raise QuestionError(
            f"there are {len(earlier)} earlier questions; the limit is {MAX_CONTEXT}"
        )
    return _last_reply(tour, [checked(text) for text in (*earlier, question)])


def answer(tour: Tour, question: str, *, context: Sequence[str] = ()) -> Discourse:
    return reply(tour, question, context=context).discourse


def remaining(tour: Tour, act: int) -> Discourse:
    """How far is left for a driver who has reached `tour.acts[act]`."""
    return _last_reply(tour, ["How far is left?"], act).discourse


def compare(tours: Sequence[Tour], *, prefer: str = "fast") -> Discourse:
    """One to three tours, called first, second and third in the order given."""
    if prefer not in PREFERENCES:
        raise ValueError(f"prefer must be one of {', '.join(PREFERENCES)}, not {prefer!r}")
    if not 0 < len(tours) <= len(CHOICES):
        raise ValueError(f"1 to {len(CHOICES)} routes can be compared, not {len(tours)}")
    if not tours[0].distance_m:
        return _arrived()
    knowledge = choice_facts(tours, _ROUTE.knowledge)
    return Monologue(_ROUTE, prefer, knowledge).compare(CHOICES[: len(tours)])


def _last_reply(tour: Tour, questions: Sequence[str], act: int | None = None) -> Reply:
    if not any(each.distance_m for each in tour.acts[act:]):
        return Reply(_arrived(), understood=True)
    facts = RouteFacts(tour, _ROUTE)
    knowledge = facts.knowledge(map(_ROUTE.lexicon.words, questions), act)
    conversation = Conversation(_ROUTE, knowledge, facts.names.spans)
    return [conversation.ask(question) for question in questions][-1]


def _arrived() -> Discourse:
    return Discourse(Segment("answer", tuple(fixed_phrases(_ROUTE.replies["arrived"], {}))))

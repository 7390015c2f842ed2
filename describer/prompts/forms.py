"""The forms that every prompt takes: a statement, a question, or a list of keys to press."""

from __future__ import annotations

from collections.abc import Sequence

from describer import words
from describer.prompts.keys import key_name
from describer.schemas.writer import Part, Writer
from describer.tour import Locale
from talker.discourse import Constituent, Discourse, Phrase, Segment, Status

# What a key is for, as in "for Main Street" or "to go back", and the key.
Option = tuple[Sequence[Part], str]


def marked(text: str, status: Status) -> tuple[Constituent, ...]:
    """Fixed words with a status that the describer would not give them unprompted."""
    return tuple(part._replace(status=status) for part in words.fixed(text))


def given(text: str) -> tuple[Constituent, ...]:
    return marked(text, Status.GIVEN)


def contrastive(text: str) -> tuple[Constituent, ...]:
    return marked(text, Status.CONTRASTIVE)


def statement(*clauses: str | Sequence[Part]) -> Discourse:
    """One sentence. Each clause but the last ends in a continuation rise."""
    return Discourse(Segment("tell", _sentence(*clauses)))


def question(*clauses: str | Sequence[Part]) -> Discourse:
    """Even a question with "where" rises, since that tells a caller that it is their turn."""
    *opening, last = _sentence(*clauses)
    return Discourse(Segment("ask", (*opening, last._replace(yes_no=True, punctuation="?"))))


def menu(options: Sequence[Option], locale: Locale) -> Discourse:
    """A sentence for each key. All but the last rise, so that the caller waits for more."""
    phrases: list[Phrase] = []
    for count, (purpose, key) in enumerate(options, 1):
        *opening, last = _sentence(purpose, (given("press"), key_name(key, locale)))
        phrases += (*opening, last._replace(rising=count < len(options)))
    # A menu serves the question before it, so it lies one level down.
    return Discourse(Segment("ask", (Segment("list the keys", tuple(phrases)),)))


def _sentence(*clauses: str | Sequence[Part]) -> tuple[Phrase, ...]:
    writer = Writer(Locale())
    *opening, last = [[clause] if isinstance(clause, str) else clause for clause in clauses]
    for parts in opening:
        writer.clause(*parts)
    writer.sentence(*last)
    return tuple(phrase for phrase, _ in writer.discourse("tell").root.walk())

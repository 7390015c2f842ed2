"""Discourses written in one line: `~given`, `_function`, `!contrastive`, `^inferable`, `weak-`."""

from talker import intone
from talker.discourse import Constituent, Discourse, Phrase, Segment, Status, Word

MARKS = {"~": Status.GIVEN, "_": Status.FUNCTION, "!": Status.CONTRASTIVE, "^": Status.INFERABLE}


def constituent(token):
    if isinstance(token, Constituent):
        return token
    text = token.strip("~_!^-")
    word = Word(text, stressed=not token.endswith("-"))
    return Constituent(text, (word,), MARKS.get(token[0], Status.NEW))


def phrase(*parts, **features):
    tokens = [
        each for part in parts for each in (part.split() if isinstance(part, str) else [part])
    ]
    return Phrase(tuple(map(constituent, tokens)), **features)


def segment(*parts):
    return Segment("test", tuple(phrase(part) if isinstance(part, str) else part for part in parts))


def score(*parts):
    return intone(Discourse(segment(*parts)))


def figure_3():
    """Davis and Hirschberg's sample route."""
    return score(
        phrase(
            "_If _your car _is _on _the same side _of _the street _as seven Broadway Street-",
            continued=True,
        ),
        segment(phrase("turn around", continued=True, tight=True), "_and start driving"),
        segment("Merge _with Main Street-"),
        segment(
            phrase("Stay _on ~Main ~Street- _for _about one quarter _of _a mile", continued=True),
            "_and cross _the Longfellow- Bridge",
        ),
        segment(
            "_You'll come _to _a rotary",
            segment(
                phrase("Go _about _a quarter way around _it", continued=True),
                "_and turn _onto Charles Street-",
            ),
        ),
        segment(
            phrase("Number one- thirty _is _about one eighth _of _a mile down", continued=True),
            segment("_on _your !right side"),
        ),
    )

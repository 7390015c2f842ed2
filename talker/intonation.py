"""From meaning to tones: accents, tunes, pitch range, final lowering and pauses."""

from __future__ import annotations

from functools import lru_cache

from talker.discourse import Constituent, Discourse, Phrase, Role, Status
from talker.score import Accent, Score, TonedPhrase, TonedWord
from talker.style import DEFAULT_STYLE, Style

_UNACCENTED = (Status.GIVEN, Status.FUNCTION)
_USUAL = {None: Accent.FALLING, Role.THEME: Accent.RISING, Role.RHEME: Accent.HIGH}


def intone(discourse: Discourse, style: Style = DEFAULT_STYLE) -> Score:
    spoken = [
        (phrase, level, words)
        for phrase, level in discourse.root.walk()
        if (words := _accented(phrase.constituents, phrase.role, phrase.yes_no, phrase.downstep))
    ]
    levels: list[int | None] = [level for _, level, _ in spoken]
    toned = []
    numbers: dict[tuple[int, int | None], tuple[float, float, int]] = {}
    for (phrase, level, words), next_level in zip(spoken, [*levels[1:], None], strict=False):
        if (level, next_level) not in numbers:
            numbers[level, next_level] = (
                style.topline(level),
                style.final_lowering(level, next_level),
                0 if next_level is None else style.pause_before(next_level),
            )
        topline, lowering, pause = numbers[level, next_level]
        intermediate = phrase.intermediate and next_level is not None
        if phrase.tight and next_level is not None:
            pause = style.tight_pause_ms
        toned.append(
            TonedPhrase(
                words,
                level,
                topline,
                None if intermediate or phrase.continued else lowering,
                0 if intermediate else pause,
                "H" if phrase.yes_no else "L",
                None if intermediate else _boundary(phrase),
                phrase.act,
            )
        )
    return Score(tuple(toned), style)


def _boundary(phrase: Phrase) -> str:
    rises = phrase.continued if phrase.role is None else phrase.role is Role.THEME
    return "H%" if rises or phrase.yes_no or phrase.rising else "L%"


@lru_cache(1 << 12)
def _accented(
    parts: tuple[Constituent, ...], role: Role | None, yes_no: bool, downstep: bool
) -> tuple[TonedWord, ...]:
    usual = _USUAL[role or (Role.RHEME if yes_no else None)]
    words: list[TonedWord] = []
    marked = False
    for part in parts:
        toned, marks, usual = _toned(part, role, usual)
        words += toned
        marked = marked or marks
    if words and not marked:
        nucleus = _default_nucleus(parts)
        words[nucleus] = words[nucleus]._replace(accent=usual)
    if downstep:
        for index in [index for index, word in enumerate(words) if word.accent][1:]:
            words[index] = words[index]._replace(accent=Accent.DOWNSTEPPED)
    return tuple(words)


@lru_cache(1 << 14)
def _toned(
    part: Constituent, role: Role | None, usual: Accent
) -> tuple[tuple[TonedWord, ...], bool, Accent]:
    """Its words, whether they give the phrase the accent that it needs, and the next usual one."""
    status = part.status
    if status in _UNACCENTED:
        accent = None
    elif status is Status.INFERABLE:
        accent = Accent.DOWNSTEPPED
    elif status is Status.CONTRASTIVE and role is None:
        # A contrast breaks off the didactic run of H*+L: "on your L+H* right H* side".
        accent, usual = Accent.RISING, Accent.HIGH
    else:
        accent = usual
    words = tuple(
        TonedWord(text, accent if stressed else None, status, ipa, syllable)
        for text, stressed, ipa, syllable in part.words
    )
    # A theme is known by its L+H*, so a weak accent alone does not mark it.
    enough = accent is Accent.RISING or role is not Role.THEME
    return words, enough and any(word.accent for word in words), usual


def _default_nucleus(parts: tuple[Constituent, ...]) -> int:
    """Where nothing asks for an accent, it falls on the last word that can best bear one."""
    fitness = [
        (part.status is not Status.FUNCTION, word.stressed, part.status is not Status.GIVEN)
        for part in parts
        for word in part.words
    ]
    return max(range(len(fitness)), key=lambda index: (fitness[index], index))

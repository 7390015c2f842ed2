"""From meaning to tones: accents, tunes, pitch range, final lowering and pauses."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache

from talker.discourse import Constituent, Discourse, Role, Status
from talker.score import Accent, Score, TonedPhrase, TonedWord
from talker.style import DEFAULT_STYLE, Style

_UNACCENTED = (Status.GIVEN, Status.FUNCTION)
_USUAL = {None: Accent.FALLING, Role.THEME: Accent.RISING, Role.RHEME: Accent.HIGH}


def intone(discourse: Discourse, style: Style = DEFAULT_STYLE) -> Score:
    numbers = _numbers(style)
    toned = []
    # From the end, since a phrase's lowering and pause depend on the level of the next.
    next_level = None
    for phrase, level in reversed(discourse.root.walk()):
        role, yes_no = phrase.role, phrase.yes_no
        words = _accented(phrase.constituents, role, yes_no, phrase.downstep)
        if not words:
            continue
        topline, lowering, pause = numbers(level, next_level)
        intermediate = phrase.intermediate and next_level is not None
        if phrase.tight and next_level is not None:
            pause = style.tight_pause_ms
        rises = phrase.continued if role is None else role is Role.THEME
        boundary = "H%" if rises or yes_no or phrase.rising else "L%"
        toned.append(
            TonedPhrase(
                words,
                level,
                topline,
                None if intermediate or phrase.continued else lowering,
                0 if intermediate else pause,
                "H" if yes_no else "L",
                None if intermediate else boundary,
                phrase.act,
            )
        )
        next_level = level
    return Score(tuple(toned[::-1]), style)


@lru_cache(16)
def _numbers(style: Style) -> Callable[[int, int | None], tuple[float, float, int]]:
    """A phrase's topline, final lowering and pause, from its level and the next phrase's."""

    @cache
    def between(level: int, next_level: int | None) -> tuple[float, float, int]:
        pause = 0 if next_level is None else style.pause_before(next_level)
        return style.topline(level), style.final_lowering(level, next_level), pause

    return between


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

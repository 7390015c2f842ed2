"""From meaning to tones: accents, tunes, pitch range, final lowering and pauses."""

from __future__ import annotations

from talker.discourse import Discourse, Phrase, Role, Status
from talker.score import Accent, Score, TonedPhrase, TonedWord
from talker.style import DEFAULT_STYLE, Style

_UNACCENTED = (Status.GIVEN, Status.FUNCTION)
_ANY_ACCENT: tuple[Accent, ...] = tuple(Accent)


def intone(discourse: Discourse, style: Style = DEFAULT_STYLE) -> Score:
    spoken = [
        (phrase, level, words)
        for phrase, level in discourse.root.walk()
        if (words := _accented(phrase))
    ]
    toned = []
    for following, (phrase, level, words) in enumerate(spoken, 1):
        next_level = spoken[following][1] if following < len(spoken) else None
        intermediate = phrase.intermediate and next_level is not None
        if intermediate or next_level is None:
            pause = 0
        else:
            pause = style.tight_pause_ms if phrase.tight else style.pause_before(next_level)
        inside_utterance = intermediate or phrase.continued
        toned.append(
            TonedPhrase(
                words,
                level,
                style.topline(level),
                None if inside_utterance else style.final_lowering(level, next_level),
                pause,
                "H" if phrase.yes_no else "L",
                None if intermediate else _boundary(phrase),
                phrase.act,
            )
        )
    return Score(tuple(toned), style)


def _boundary(phrase: Phrase) -> str:
    if phrase.yes_no or phrase.rising or phrase.role is Role.THEME:
        return "H%"
    return "H%" if phrase.continued and phrase.role is None else "L%"


def _accented(phrase: Phrase) -> tuple[TonedWord, ...]:
    if phrase.role is Role.THEME:
        usual = Accent.RISING
    elif phrase.role is Role.RHEME or phrase.yes_no:
        usual = Accent.HIGH
    else:
        usual = Accent.FALLING
    words: list[TonedWord] = []
    for part in phrase.constituents:
        status = part.status
        if status in _UNACCENTED:
            accent = None
        elif status is Status.INFERABLE:
            accent = Accent.DOWNSTEPPED
        elif status is Status.CONTRASTIVE and phrase.role is None:
            # A contrast breaks off the didactic run of H*+L: "on your L+H* right H* side".
            accent, usual = Accent.RISING, Accent.HIGH
        else:
            accent = usual
        for text, stressed, ipa, syllable in part.words:
            words.append(TonedWord(text, accent if stressed else None, status, ipa, syllable))
    # A theme is known by its L+H*, so a weak accent alone does not mark it.
    needed = (Accent.RISING,) if phrase.role is Role.THEME else _ANY_ACCENT
    if words and not any(word.accent in needed for word in words):
        nucleus = _default_nucleus(phrase)
        words[nucleus] = words[nucleus]._replace(accent=usual)
    if phrase.downstep:
        for index in [index for index, word in enumerate(words) if word.accent][1:]:
            words[index] = words[index]._replace(accent=Accent.DOWNSTEPPED)
    return tuple(words)


def _default_nucleus(phrase: Phrase) -> int:
    """Where nothing asks for an accent, it falls on the last word that can best bear one."""
    fitness = [
        (part.status is not Status.FUNCTION, word.stressed, part.status is not Status.GIVEN)
        for part in phrase.constituents
        for word in part.words
    ]
    return max(range(len(fitness)), key=lambda index: (fitness[index], index))

"""Which words can bear an accent at all. The line runs near, not on, that of the word classes."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum

from describer.reader import vocabulary as closed
from describer.reader.rules import Rules
from describer.reader.tokens import Token
from describer.reader.wordnet import WordNet


class Weight(Enum):
    CONTENT = "content"
    WEAK_CONTENT = "weak content"
    FUNCTION = "function"
    STRONG_FUNCTION = "strong function"


_FUNCTION_TAGS = frozenset(["CC", "DT", "EX", "IN", "MD", "PDT", "PRP", "PRP$", "RP", "TO", "WDT", "WP", "WP$", "WRB"])
_FUNCTION_WORDS = closed.AUXILIARIES | closed.NEGATIVES | {"there", "then", "so"}
_TITLES = frozenset(["mister", "missus", "miz", "miss", "sir", "saint", "mount"])
_LIGHT_VERBS = frozenset(["get", "go", "come", "let"])
_GENERAL_NOUNS = frozenset(["one", "thing", "way"])


def weights(sentence: Sequence[Token], wordnet: WordNet, rules: Rules) -> list[Weight]:
    found = []
    for at, token in enumerate(sentence):
        before = sentence[at - 1] if at and not sentence[at - 1].pause else None
        after = sentence[at + 1] if at + 1 < len(sentence) and not token.pause else None
        if token.tag in _FUNCTION_TAGS or (token.key in _FUNCTION_WORDS and token.tag[0] != "N"):
            strong = rules.strong_function_words and _is_strong(token, before, after)
            found.append(Weight.STRONG_FUNCTION if strong else Weight.FUNCTION)
        else:
            weak = rules.weak_content_words and _is_weak(token, before, after, wordnet)
            found.append(Weight.WEAK_CONTENT if weak else Weight.CONTENT)
    return found


def _is_strong(token: Token, before: Token | None, after: Token | None) -> bool:
    word = token.key
    if word in closed.NEGATIVES or word.endswith("n't") or word in closed.QUANTIFIERS:
        return True
    if token.tag == "RP" or word.endswith(("self", "selves")):
        return True
    return after is None and token.tag not in ("PRP", "PRP$")


def _is_weak(token: Token, before: Token | None, after: Token | None, wordnet: WordNet) -> bool:
    return token.key in _TITLES and after is not None

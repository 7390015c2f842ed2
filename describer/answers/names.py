"""The ways in which a driver may type a name, and finding them in a question."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from describer.grammar.lexicon import ENTRY_COST, Entry, Span, noun_phrase, read_entry, stretches
from describer.grammar.tokens import composed, plain, tokenize
from describer.words import abbreviations as short
from describer.words import spell
from describer.words.names import one_name
from describer.words.numbers import cardinal_words, ordinal_words

CALLED = "called"
_LONGEST_NAME = 12

_ORDINALS = {ordinal_words(n)[0]: str(n) for n in (*range(1, 20), *range(20, 100, 10))}
_CARDINALS = {cardinal_words(n)[0]: str(n) for n in (*range(20), *range(20, 100, 10))}
_ORDINAL_FIGURE = re.compile(r"(\d+)(?:st|nd|rd|th)")
# One spelling for each word. "St" and "Dr" each stand for two words, which become one.
_CANONICAL = (
    {
        key: full.lower()
        for table in (short.GENERAL, short.TITLES, short.COMPASS, short.STREET_TYPES)
        for key, full in table.items()
    }
    | {"saint": "street", "ste": "street", "doctor": "drive"}
    | {"mass": "massachusetts", "comm": "commonwealth", "penn": "pennsylvania"}
    | {"conn": "connecticut", "mem": "memorial", "lex": "lexington"}
    | _ORDINALS
    | _CARDINALS
)
_POINTS = {point.lower() for point in short.COMPASS.values()}
_TYPES = {word.lower() for word in short.TYPE_WORDS} | {"extension"}
_PARTICLES = {"the", "de", "da", "do", "das", "dos", "del", "la", "du", "jalan"}
_ROUTE_WORDS = ("", "route ", "highway ")
_INITIALS = {"martin luther king": "mlk", "john f kennedy": "jfk"}
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


class Names:
    """The names on one route. A name in full is preferred to another's shortened form."""

    def __init__(self, country: str | None, contractions: Iterable[tuple[str, str]]) -> None:
        self._country = country
        self._contractions = tuple(contractions)
        self._full: dict[str, set[str]] = {}
        self._partial: dict[str, set[str]] = {}

    def add(self, thing: str, text: str, *, is_ref: bool = False) -> None:
        full, partial = _forms(text, self._country, is_ref, self._contractions)
        for forms, table in ((full, self._full), (partial, self._partial)):
            for form in forms:
                table.setdefault(form, set()).add(thing)

    def find(self, words: Sequence[str]) -> Iterator[tuple[int, int, str, set[str]]]:
        """Each run of words that is a name, with its form and the things so called."""
        for start, end, form in stretches([_canonical(word) for word in words], _LONGEST_NAME):
            if things := self._full.get(form) or self._partial.get(form):
                yield start, end, form, things

    def spans(self, words: Sequence[str]) -> Iterator[Span]:
        """Entries for the names and numbers in a question."""
        for start, end, form, _ in self.find(words):
            cost = ENTRY_COST + (0 if form in self._full else 2)
            yield start, end, noun_phrase(form, CALLED, form, cost)
        for index, word in enumerate(words):
            figure = _canonical(word)
            if not (figure.isascii() and figure.isdigit()):
                continue
            if word in _ORDINALS or _ORDINAL_FIGURE.fullmatch(word):
                yield index, index + 1, _numeral("n:x/n:x", "nth", figure)
                continue
            yield index, index + 1, _numeral("num:x", "figure", figure)
            if index + 1 < len(words) and len(letter := words[index + 1]) == 1:
                yield index, index + 2, _numeral("num:x", "figure", figure + letter)


@lru_cache(256)
def _numeral(category: str, attribute: str, value: str) -> Entry:
    return read_entry(f"{value} := {category} => {attribute}(x,{value})")[1]


def _canonical(word: str) -> str:
    figure = _ORDINAL_FIGURE.fullmatch(word) if word[:1].isdigit() else None
    return figure[1] if figure else _CANONICAL.get(word, word)


@lru_cache(2048)
def _forms(
    text: str, country: str | None, is_ref: bool, contractions: tuple[tuple[str, str], ...]
) -> tuple[frozenset[str], frozenset[str]]:
    """A name as written and as spoken, and then with the parts that people leave out."""
    text = composed(text)
    spellings = {text, one_name(text), " ".join(spell(one_name(text), country))}
    if not text.isascii():
        bare = unicodedata.normalize("NFKD", text)
        spellings.add("".join(char for char in bare if not unicodedata.combining(char)))
        spellings.add(text.lower().translate(_UMLAUTS))
    table = dict(contractions)
    names = {tuple(_canonical(t.word) for t in tokenize(each, table)) for each in spellings} - {()}
    full = {" ".join(words) for words in names}
    partial = set()
    for words in names:
        partial |= _ref_forms(words, country) if is_ref else _name_forms(words, country)
    return frozenset(full), frozenset(partial - full - {""})


def _ref_forms(words: tuple[str, ...], country: str | None) -> set[str]:
    """ "I 83 North" is also "Interstate 83", "Route 83" and "83"."""
    first = next((index for index, word in enumerate(words) if word.isdigit()), 0)
    prefix = "".join(words[:first])
    prefixes = [*_ROUTE_WORDS, " ".join(words[:first]) + " "]
    prefixes += [f"{prefix} {word}" for word in _ROUTE_WORDS]
    if country == "US" and prefix in short.US_ROUTE_PREFIXES:
        prefixes.append(short.US_ROUTE_PREFIXES[prefix].lower() + " ")
    numbers = {words[first:], words[first:-1] if words[-1] in _POINTS else words[first:]}
    return {
        (start + " ".join(number)).strip() for start in prefixes for number in numbers if number
    }


def _name_forms(words: tuple[str, ...], country: str | None) -> set[str]:
    """ "North Main Street Northwest" is also "Main Street", "North Main" and "Main Northwest"."""
    local = {plain(word) for word in short.LOCAL.get(country or "", {}).values()}
    core = list(words)
    quadrant = core.pop() if len(core) > 1 and core[-1] in _POINTS else ""
    kind = core.pop() if len(core) > 1 and core[-1] in _TYPES | local else ""
    point = core.pop(0) if len(core) > 1 and core[0] in _POINTS else ""
    cores = {" ".join(core)}
    while len(core) > 1 and core[0] in _PARTICLES | local:
        core.pop(0)
        cores.add(" ".join(core))
    cores |= {form.replace(name, letters) for form in cores for name, letters in _INITIALS.items()}
    cores |= {form.removesuffix(" junior") for form in cores}
    return {
        " ".join(filter(None, (before, form, after, last)))
        for form in cores
        for before in {point, ""}
        for after in {kind, ""}
        for last in {quadrant, ""}
    }

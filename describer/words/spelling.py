"""Any text from a map as spoken words: no digit, symbol or abbreviation is left."""

from __future__ import annotations

import re
import unicodedata

from describer.words import abbreviations as short
from describer.words.abbreviations import word_set
from describer.words.numbers import (
    digit_words,
    fraction_words,
    label_words,
    ordinal_words,
    roman_value,
)

_TOKEN = re.compile(
    r"""(?P<fraction>(?<![\d/])(?:1/[2348]|2/3|3/4)(?![\d/])(?:th\b)?)
    | (?P<ordinal>\d{1,6}(?i:st|nd|rd|th)\b)
    | (?P<decimal>\d+\.\d+)
    | (?P<number>\d+(?:'?s\b(?!\d))?)
    | (?P<word>[A-Za-z]+(?:'[A-Za-z]+)*)\.?
    | (?P<symbol>[&+@%]|\#(?=\s*\d)|(?<=\d)/(?=\d)|(?<=\d\d)-(?=\d))""",
    re.VERBOSE,
)
_SYMBOLS = {
    "&": "and",
    "+": "plus",
    "@": "at",
    "%": "percent",
    "#": "number",
    "-": "dash",
    "/": "slash",
}
_FOREIGN_ORDINAL = re.compile(r"(\d)(?:-(?:[аыои]?[яйе]|го)\b|\.?[ºª])")
_SPLIT_MAC = re.compile(r"\b(Ma?c) (?=[A-Z][a-z])")
_DOTTED_US = re.compile(r"\bU\. ?S\.")
_NUMBER_SIGN = re.compile(r"(?:№|\b[Nn]\.?[º°]|\bN[or]\.)\s*(?=\d)")
# An English voice reads these better than the bare letters.
_RESPELLINGS = str.maketrans(
    {"ç": "ss", "Ç": "SS", "ь": "", "ъ": "", "Ь": "", "Ъ": "", "½": " 1/2"}
)
_ROMAN = re.compile(r"(?=..)X{0,3}(?:IX|IV|V?I{0,3})")
_VOWEL = re.compile(r"[aeiouy]", re.IGNORECASE)
_SAYABLE = re.compile(r"(?:[^AEIOU]?|[BCDFGPT][LR]|S[CKLMNPTW]|[CSTW]H)[AEIOU]+[^AEIOU].*")
_SHORT_WORDS = word_set("AND BAR BAY DAS DE DO DA DOS EL INN LA LE NEW OAK OF OLD RUA THE VIA WAY")
_COMPASS_WORDS = frozenset(short.COMPASS.values())
_BEFORE_A_SAINT = word_set("fort ft lake mount mt new of old port rue the")


def is_latin(text: str) -> bool:
    """Whether an English reader can make out the letters."""
    return text.isascii() or all(
        unicodedata.name(char, "").startswith(("LATIN", "MASCULINE", "FEMININE"))
        for char in text
        if char.isalpha()
    )


def romanize(text: str) -> str:
    """Text in plain ASCII, for the voice."""
    if text.isascii():
        return text
    from anyascii import anyascii  # Most names never need it.

    text = unicodedata.normalize("NFC", text)
    text = _FOREIGN_ORDINAL.sub(_english_ordinal, _NUMBER_SIGN.sub("#", text))
    # Pictographs would come out as their names.
    text = "".join([char for char in text if unicodedata.category(char) != "So"])
    return anyascii(text.translate(_RESPELLINGS))


def _english_ordinal(match: re.Match[str]) -> str:
    teen = match.string[: match.start()].endswith("1")
    return match[1] + ("th" if teen else {"1": "st", "2": "nd", "3": "rd"}.get(match[1], "th"))


def spell(text: str, country: str | None = "US") -> list[str]:
    """The words of a name, route number or house number. A lone capital is a letter's name."""
    if " & " in text:
        # Each street of a crossing has its own beginning and end.
        first, *others = (spell(part, country) for part in text.split(" & "))
        return first + [word for other in others for word in ("and", *other)]
    plain = _SPLIT_MAC.sub(r"\1", romanize(_NUMBER_SIGN.sub("#", text)))
    plain = _DOTTED_US.sub("US ", plain)
    matches = list(_TOKEN.finditer(plain))
    tokens = [match[match.lastgroup or 0] for match in matches]
    shouted = (
        plain.isupper()
        and len(tokens) > 1
        and any((len(token) > 3 and token.isalpha()) or _is_type(token) for token in tokens)
    )
    words: list[str] = []
    for index, match in enumerate(matches):
        if match.lastgroup == "word":
            words += (
                _route_word(tokens, index, country)
                or _expansion(tokens, index, country, dotted=match[0].endswith("."))
                or _word(tokens, index, shouted=shouted)
            )
        else:
            words += _figure(match.lastgroup, tokens, index)
    return words


def _figure(kind: str | None, tokens: list[str], index: int) -> list[str]:
    token = tokens[index]
    if kind == "symbol":
        return [_SYMBOLS[token]]
    if kind == "ordinal":
        return ordinal_words(int(token[:-2]))
    if kind == "fraction":
        joiner = ["and"] if index and tokens[index - 1].isdigit() else []
        return joiner + fraction_words(int(token[0]), int(token[2]))
    if kind == "decimal":
        whole, _, part = token.partition(".")
        return [*label_words(whole), "point", *digit_words(part)]
    *rest, last = label_words(token.rstrip("'s"))
    return [*rest, last + "'s" if token.endswith("s") else last]


def _route_word(tokens: list[str], index: int, country: str | None) -> list[str] | None:
    """The prefix or suffix of a route number: "PA 441", "US 1 Alt", "I 95 N"."""
    token = tokens[index]
    key = token.lower()
    american = country in ("US", "PR", None)
    before_number = index + 1 < len(tokens) and tokens[index + 1].isdigit()
    # "NE 23 St" is not in Nebraska.
    numbered_street = key in short.COMPASS and any(map(_is_type, tokens[index + 2 : index + 3]))
    if before_number and token.isupper() and len(token) <= 3 and not numbered_street:
        if american and key in short.US_ROUTE_PREFIXES:
            return short.US_ROUTE_PREFIXES[key].split()
        if not (american and (key in short.STREET_TYPES or key in short.GENERAL)):
            return list(token)
    if index > 1 and tokens[index - 1].isdigit() and key in short.ROUTE_SUFFIXES:
        return [short.ROUTE_SUFFIXES[key]]
    return None


def _expansion(
    tokens: list[str], index: int, country: str | None, *, dotted: bool
) -> list[str] | None:
    local = short.LOCAL.get(country or "")
    full = _local(tokens, index, local, dotted=dotted) if local else _english(tokens, index)
    return full.split() if full else None


def _english(tokens: list[str], index: int) -> str | None:
    key = tokens[index].lower()
    if key in short.COMPASS:
        return short.COMPASS[key] if _is_compass_point(tokens, index) else None
    if key in short.TITLES and _is_title(tokens, index):
        return short.TITLES[key]
    if key == "co" and 0 < index == len(tokens) - 1:
        return "Company"
    if index == 0 and len(key) == 2 and tokens[0].isupper() and key != "rt":
        # Initials, as in "CT Seafood".
        return None
    return short.STREET_TYPES.get(key) or short.GENERAL.get(key)


def _local(tokens: list[str], index: int, table: dict[str, str], *, dotted: bool) -> str | None:
    key = tokens[index].lower()
    after = tokens[index + 1] if index + 1 < len(tokens) else ""
    if len(key) == 1:
        # A title in "Rua D. Pedro", a letter in "Rua D".
        return table.get(key) if after and (dotted or index == 0 or after.isdigit()) else None
    if index and not dotted and after.islower() and _VOWEL.search(key):
        # A word of its own: "Rua Pe Amaro" has a title, "Rua Pé de Prata" has none.
        return None
    if key.endswith("str") and len(key) > 3 and table.get("str") == "Strasse":
        return tokens[index] + "asse"
    english = short.GENERAL if after else short.STREET_TYPES
    return table.get(key) or (english.get(key) if len(key) > 2 else None)


def _is_type(token: str) -> bool:
    return token.lower() in short.STREET_TYPES or token.capitalize() in short.TYPE_WORDS


def _is_suffix(token: str) -> bool:
    key = token.lower()
    return (
        key in short.COMPASS
        or key.capitalize() in _COMPASS_WORDS
        or key in ("ext", "extension", "nb", "sb", "eb", "wb")
    )


def _is_title(tokens: list[str], index: int) -> bool:
    """Saint or Street, Doctor or Drive: a title has a name after it."""
    rest = [token for token in tokens[index + 1 :] if not _is_suffix(token)]
    if tokens[index].lower() not in short.STREET_TYPES:
        return bool(rest) or not _VOWEL.search(tokens[index])
    if not rest or (index and _is_type(rest[0])) or (index and rest[0][0].isdigit()):
        return False
    if index == 0:
        return True
    before = tokens[index - 1]
    return (
        _is_suffix(before)
        or before.isdigit()
        or before.lower() in _BEFORE_A_SAINT
        or before.lower() in short.TITLES
        or any(map(_is_type, rest))
    )


def _is_compass_point(tokens: list[str], index: int) -> bool:
    """East or the letter E: "E Main St" and "Park Ave E", but "E Street" and "Avenue E"."""
    if len(tokens[index]) == 2:
        return tokens[index].isupper() or index + 1 == len(tokens)
    if index > 1 or (index == 1 and not tokens[0].isdigit()):
        return index > 1 and index + 1 == len(tokens) and _is_type(tokens[index - 1])
    rest = [token for token in tokens[index + 1 :] if not _is_suffix(token)]
    if rest and rest[0] in _SYMBOLS:
        return False
    if len(rest) < 2:
        return bool(rest) and len(rest[0]) > 1 and not _is_type(rest[0])
    if len(rest[0]) == 1 and rest[0].isalpha():
        # "N K Street", but the initials of "W E B Du Bois Way".
        return _is_type(rest[1])
    # "N Court St" and "W St Paul St", but "E Street Expressway".
    return rest[0].lower() != "street" and (rest[0].lower() != "st" or _is_title(tokens, index + 1))


def _word(tokens: list[str], index: int, *, shouted: bool) -> list[str]:
    token = tokens[index]
    if len(token) == 1:
        # "12a" has a letter; "Rua a Norte" has a word.
        beside_number = any(other[0].isdigit() for other in tokens[max(index - 1, 0) : index + 2])
        return [token if token in "aeiouy" and not beside_number else token.upper()]
    if index and _ROMAN.fullmatch(token):
        return ["the", *ordinal_words(roman_value(token))]
    stem, apostrophe, ending = token.partition("'")
    if len(stem) > 1 and not _VOWEL.search(stem) and not apostrophe:
        return list(stem.upper())
    if len(stem) == 1 or not stem.isupper():
        return [token]
    sayable = len(stem) > 5 or (len(stem) > 3 and _SAYABLE.fullmatch(stem))
    if sayable or stem in _SHORT_WORDS or (shouted and _SAYABLE.fullmatch(stem)):
        return [token.capitalize()]
    return [*stem[:-1], stem[-1] + apostrophe + ending.lower()]

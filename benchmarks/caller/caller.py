"""Answers each prompt from its words. It shares nothing with the dialogue but a keypad."""

from __future__ import annotations

import random
import re
from string import ascii_lowercase

_KEYPAD = str.maketrans(ascii_lowercase, "22233344455566677778889999")
_KEY_NAMES = {"one": "1", "two": "2", "three": "3", "pound": "#"}
_OPTION = re.compile(r"(?:For|If) (.+?), press (\w+)\.")


def _plain(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text.lower())


class Caller:
    """Spells the street as it is written, "North" and all. With `slip`, one key of it is wrong."""

    def __init__(self, number: str, street: str, slip: random.Random | None = None) -> None:
        self._number, self._street = re.match(r"\d+", number)[0], _plain(street)
        self._right = self._keys = self._street.translate(_KEYPAD)
        self._typed = 0
        if slip:
            at = slip.randrange(min(4, len(self._keys)))
            wrong = slip.choice([key for key in "23456789" if key != self._keys[at]])
            self._keys = self._keys[:at] + wrong + self._keys[at + 1 :]

    def answer(self, prompt: str) -> str:
        options = {_plain(what): _KEY_NAMES.get(key) for what, key in _OPTION.findall(prompt)}
        if "anaddress" in options:
            return options["anaddress"]
        if "house number?" in prompt:
            return self._number + "#"
        if "first three letters" in prompt:
            # Asked to begin again, one takes more care.
            self._keys, self._typed = self._right if self._typed else self._keys, 0
            return self._letters(3)
        if "next letter?" in prompt:
            return self._letters(1)
        if offered := re.search(r"Is that (.+)\?", prompt):
            return options["yes" if self._is_ours(_plain(offered[1])) else "no"]
        return next((key for what, key in options.items() if self._is_ours(what)), "#")

    def _letters(self, count: int) -> str:
        keys = self._keys[self._typed : self._typed + count]
        self._typed += count
        return keys if len(keys) == count else keys + "#"

    def _is_ours(self, heard: str) -> bool:
        """The street, or the number on it, with whatever else is said of it."""
        return bool(re.match(f"({self._number}(on)?)?{self._street}", heard))

"""Referring expressions: how a road, a side or a sign is put, given what is in focus."""

from __future__ import annotations

import re
from functools import lru_cache

from describer import words
from describer.contrast import contrast
from describer.focus import alike
from describer.schemas.writer import Writer
from describer.tour import Act, Direction, Road
from describer.words.abbreviations import word_set
from describer.words.names import NUMBER_WORDS, type_index
from talker.discourse import Constituent, Referent, Status, Word

Row = tuple[Constituent, ...]

MAX_DESTINATIONS = 2
OPPOSITE = {Direction.LEFT: Direction.RIGHT, Direction.RIGHT: Direction.LEFT}
_TAKES_THE = word_set(
    "Beltway Bridge Bypass Causeway Connector Expressway Freeway Tunnel Turnpike Viaduct"
)
_ROUTE_NUMBER = re.compile(r"[A-Z]{1,3} ?\d")
_THE = words.fixed("the")


@lru_cache(256)
def item(kind: str, text: str) -> Constituent:
    """Fixed words that stand for something that can be given or contrasted: "second light"."""
    return Constituent(text, tuple(map(Word, text.split())), referent=Referent(kind, text))


@lru_cache(4096)
def contrasted(part: Constituent, *rivals: Constituent) -> Row:
    return contrast(part, rivals)


def given(part: Constituent) -> Constituent:
    return Constituent(part.written, part.words, Status.GIVEN, part.referent)


def road_name(writer: Writer, road: Road | None) -> Constituent | None:
    return words.road(road, writer.country) if road else None


def same_road(writer: Writer, one: Road | None, other: Road | None) -> bool:
    """Whether the hearer knows both by one name."""
    first, second = road_name(writer, one), road_name(writer, other)
    return first is not None and second is not None and first.referent == second.referent


def in_focus(writer: Writer, name: Constituent) -> bool:
    return name.referent is not None and writer.focus.is_given(name.referent)


def just_named(writer: Writer, name: Constituent) -> bool:
    """Whether "it" would be taken for this road."""
    return writer.last_road == name.referent and in_focus(writer, name)


def refer(writer: Writer, name: Constituent, *look_alikes: Constituent) -> Row:
    """A road or town: given, new, or set against the names in focus that could be taken for it."""
    evoked = writer.evoked("road")
    writer.note(name)
    article = _THE if _takes_the(name, writer.country) else ()
    if look_alikes:
        return article + contrasted(name, *look_alikes)
    if any(other.referent == name.referent for other in evoked):
        return (*article, given(name))
    if rivals := [other for other in evoked if _confusable(name, other)]:
        marked = contrasted(name, *rivals)
        # "Interstate 83" after "Interstate 83 North" adds nothing.
        return article + (marked if marked != (name,) else (given(name),))
    kind, quadrant = _kind(name), _quadrant(name)
    if kind and any(_kind(other) == kind for other in evoked):
        name = _stress_on_name(name)
    if quadrant and any(_quadrant(other) == quadrant for other in evoked):
        # Where every street is "Northwest", the word is no news.
        name = name._replace(words=(*name.words[:-1], name.words[-1]._replace(stressed=False)))
    return (*article, name)


def _texts(name: Constituent) -> list[str]:
    return [word.text for word in name.words]


@lru_cache(4096)
def _kind(name: Constituent) -> str | None:
    index = type_index(_texts(name))
    return None if index is None else name.words[index].text


@lru_cache(4096)
def _quadrant(name: Constituent) -> str | None:
    """What follows "Street" or "Avenue" in a name."""
    last = name.words[-1].text
    return last if _kind(name) not in (None, last) else None


@lru_cache(4096)
def _takes_the(name: Constituent, country: str | None) -> bool:
    first = name.words[0].text
    # "The A307", but an American says "I 83".
    numbered = country not in ("US", "CA", None) and _ROUTE_NUMBER.match(name.written)
    return bool(numbered) or (_kind(name) in _TAKES_THE and first.lower() != "the")


@lru_cache(8192)
def _confusable(name: Constituent, other: Constituent) -> bool:
    """Elm Street and Elm Avenue; 13th Street and 14th Street; Interstate 81 and 83."""
    if name.referent and other.referent and alike(name.referent, other.referent):
        return True
    one, two = ({text.lower() for text in _texts(part)} for part in (name, other))
    return bool(one & two and one - two) and (one ^ two) <= NUMBER_WORDS


@lru_cache(4096)
def _stress_on_name(name: Constituent) -> Constituent:
    """After Madison AVenue, "Avenue" is given, so the next one is LEXington Avenue."""
    head = type_index(_texts(name))
    if not head:
        return name
    spoken = list(name.words)
    spoken[head - 1] = spoken[head - 1]._replace(stressed=True)
    spoken[head] = spoken[head]._replace(stressed=False)
    return name._replace(words=tuple(spoken))


def side(writer: Writer, direction: Direction, noun: str = "", *, ahead: bool = False) -> Row:
    """Left or right, set against the other if that was just said or, `ahead`, is about to be."""
    kind = noun or "turn"
    this = item(kind, f"{direction} {noun}".strip())
    other = item(kind, f"{OPPOSITE.get(direction, direction)} {noun}".strip())
    opposed = ahead or other.referent in writer.focus.evoked(kind)
    writer.note(this)
    return contrasted(this, other) if opposed else (this,)


def stressed_side(direction: Direction) -> Row:
    """A side that the hearer might take to be the other one."""
    return contrasted(item("side", direction), item("side", OPPOSITE[direction]))


def signed_route(writer: Writer, act: Act) -> Constituent | None:
    """The road that a ramp or branch leads to, as its sign gives it if it has one."""
    ahead = road_name(writer, act.toward)
    texts = act.sign.refs if act.sign else ()
    signed = [name for text in texts if (name := words.ref(text, writer.country))]
    ours = [name for name in signed if ahead and same_route(name, ahead)]
    return next(iter(ours or signed), ahead)


def same_route(one: Constituent, other: Constituent) -> bool:
    return bool(one.referent and other.referent and alike(one.referent, other.referent))


def add_destinations(writer: Writer, act: Act, beside: Constituent | None) -> None:
    """Add "toward York and Lancaster": two at most, and one if the hearer has heard it before."""
    texts = act.sign.destinations if act.sign else ()
    names: list[Constituent] = []
    for text in texts:
        name = words.destination(text, writer.country)
        if name and not any(same_route(name, other) for other in (*names, beside) if other):
            names.append(name)
    heard = [name for name in names if name.referent in writer.mentioned]
    chosen = heard[:1] or names[:MAX_DESTINATIONS]
    if chosen and beside:
        writer.clause()
    for link, name in zip(("toward", "and"), chosen, strict=False):
        writer.add(link, refer(writer, name))

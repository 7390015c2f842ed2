"""What a listener takes from the spoken words: one order for each thing to do."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from benchmarks.blind_driver.names import NUMBERS, ORDINALS, figures

LEFT, RIGHT = -1, 1
_CLOSELY_M = 50.0
COMPASS = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")


@dataclass
class Order:
    """The way to a place, and what to do there. Names are as they were heard."""

    text: str = ""
    # start, turn, bear, sharp, straight, fork, ramp, exit, merge, rotary, u-turn, ferry or stop
    action: str = ""
    side: int = 0
    heading: float | None = None
    distance_m: float | None = None
    # The names of the road on the way.
    along: list[str] = field(default_factory=list)
    # light, stop sign, turning, block, intersection, namesake, ramp, end, t, landmark,
    # or small roundabout
    mark: str = ""
    # Which light, sign or turning it is.
    count: int | None = None
    landmark: str = ""
    # at, after, just after or just before the landmark
    relation: str = ""
    # What comes on the way: a street's name, "bridge" or "tunnel".
    passing: list[str] = field(default_factory=list)
    onto: list[str] = field(default_factory=list)
    toward: str = ""
    same_road: bool = False
    # The name is that of a road further on.
    signposted: bool = False
    far_side: bool = False
    onto_ramp: bool = False
    onto_service_road: bool = False
    onto_side_road: bool = False
    rotary: str = ""
    exit_number: str = ""
    rotary_exit: int | None = None
    # Another turning comes a few metres before the one that is meant.
    second_of_two: bool = False
    # The next order comes within a few car lengths.
    followed_closely: bool = False


class NotUnderstoodError(Exception):
    """The sentence that made no sense."""


def transcript(phrases: Iterable[Mapping[str, Any]]) -> list[str]:
    """The sentences as heard: a comma for each pause, and an end where the voice falls."""
    sentences, clauses = [], []
    for phrase in phrases:
        clauses.append(" ".join(word["text"] for word in phrase["words"]).lower())
        if phrase["final_lowering"] is not None:
            sentences.append(", ".join(clauses))
            clauses = []
    return sentences


_METRES = {"f": 0.3048, "y": 0.9144, "mi": 1609.344, "me": 1.0, "k": 1000.0}
_FRACTIONS = {"half": 2, "third": 3, "quarter": 4}
_UNIT = r"(?:feet|yards|miles?|(?:kilo)?met(?:er|re)s?)"
_FRACTION = rf"(?:(\w+) )?({'|'.join(_FRACTIONS)})s?\b"


def metres(text: str) -> float:
    """Of "a third of a mile", "a mile and a half", "two and a half miles" or "ninety feet"."""
    unit = re.findall(_UNIT, text)[0]
    amount = 0.0
    for part in re.split(r" and (?=a |\w+ quarters)", text):
        if fraction := re.search(_FRACTION, part):
            amount += _number(fraction[1] or "a") / _FRACTIONS[fraction[2]]
        else:
            amount += _number(part)
    return amount * next(size for start, size in _METRES.items() if unit.startswith(start))


def _number(text: str) -> float:
    words = figures(re.sub(r"\ban?\b", "one", text).split())
    return float(next((word for word in words if word.isdigit()), 1))


_PARTS = {
    "DISTANCE": rf"(?:about |roughly |another )*(?P<distance>(?:\w+ ){{1,6}}?{_UNIT}"
    r"(?: and (?:a half|a quarter|three quarters))?)",
    "NTH": rf"(?P<count>{'|'.join(ORDINALS)}|next)",
    "EXIT": rf"(?P<rotary_exit>{'|'.join(ORDINALS)})",
    "SIDE": r"(?P<side>left|right|middle)",
    "HEADING": rf"(?P<heading>{'|'.join(COMPASS)})(?:bound)?",
    "CONTROL": r"(?:traffic )?(?P<mark>light|stop sign)",
    "RING": r"(?:rotary|roundabout|traffic circle)",
    "VERB": r"take|stay|keep|follow|go ",
    "TAKE": r"(?:take|make) (?:an?|another|the)",
    # A name runs to the next pause, or to the next thing said about it.
    "NAME": r"[^,]+?(?=,|$| toward | on the way| on your | and (?:turn|take|bear|make|merge) "
    r"| for (?:about |\w+ (?:hundred|thousand|feet|yards|met)))",
}

# Each clause that may be heard, and what it says beyond its named groups. The first fit is taken.
_CLAUSES: list[tuple[str, dict[str, Any]]] = [
    # Talk that asks for nothing.
    (r"the (?:trip|crossing) (?:is|takes) .*|first, get to .*|next comes .*|now for .*", {}),
    (r"you start on .*|if you (?:reach|come to|cross|pass|see|go) .*too far", {}),
    (r"there's a (?:toll|ford).*|(?:part of )?the road is unpaved", {}),
    (r"it's a sharp turn|(?:use|get into|stay in|keep to) the [\w ]*lanes?\b[^,]*", {}),
    (r"not NAME, which comes first|on the way|on your (?:left|right)(?: side)?|again|there", {}),
    (r"and|then|immediately|straight ahead", {}),
    (r"soon after", {"distance_m": 40.0}),
    # The start and the stop.
    (r"(?:head|start driving) HEADING(?: on (?P<onto>NAME))?", {"action": "start"}),
    (r"you are already there", {"action": "stop", "distance_m": 0.0}),
    (
        r"[^,]+? is DISTANCE (?:down|ahead|along)(?:, on (?!your)(?P<along>NAME))?",
        {"action": "stop"},
    ),
    (r"[^,]+? is (?:just|right) (?:ahead|there|here)(?:, on NAME)?", {"action": "stop"}),
    # Counted ramps.
    (
        r"take the NTH exit(?: marked (?P<exit_number>[\w ]+?))? on the SIDE",
        {"action": "exit", "onto_ramp": True, "mark": "ramp"},
    ),
    (r"take the NTH ramp on the SIDE", {"action": "ramp", "onto_ramp": True, "mark": "ramp"}),
    (r"after (?P<landmark>(?:exit|the exit for) NAME)", {"relation": "after"}),
    # Rotaries.
    (r"(?:you'll come to a(?:nother)?|at the(?: next)?) small RING", {"mark": "small roundabout"}),
    (
        r"(?:you'll come to a(?:nother)?|at the(?: next)?) RING(?:, (?P<rotary>(?!VERB)NAME))?",
        {},
    ),
    (r"go around the RING", {}),
    (r"follow it around to (?P<onto>NAME)", {"action": "rotary"}),
    (r"take the EXIT exit", {"action": "rotary"}),
    (r"go through the middle, (?:and|turn SIDE) on the far side", {"far_side": True}),
    (r"stay in it", {"action": "rotary"}),
    (r"you'll come to NAME(?:, on (?!your)NAME)?", {"action": "stop"}),
    # The way to an act.
    (r"(?:go|in) (?P<count>\w+) blocks?", {"mark": "block"}),
    (r"(?:keep going|go|continue|follow (?:it|the ramp|the road))(?: for)? DISTANCE", {}),
    (r"(?:stay on|follow) (?P<along>NAME) for DISTANCE", {}),
    (r"(?:in|after) DISTANCE", {}),
    (r"(?:as )?(?:it|the road) becomes (?P<along>NAME)", {}),
    (r"at the CONTROL at (?P<landmark>NAME)", {"relation": "at"}),
    (r"at the next CONTROL after (?P<landmark>NAME)", {"relation": "after", "count": 1}),
    (r"(?:at|to) the (?:NTH )?CONTROL", {}),
    (r"(?:at|to) the NTH intersection", {"mark": "intersection"}),
    (r"at that (?:light|stop sign|intersection)|when you leave the ferry", {}),
    (r"when [^,]+ ends|at the end of NAME", {"mark": "end"}),
    (r"at the t", {"mark": "t"}),
    (r"(?:cross|go through|crossing|passing through) [^,]*(?P<passing>bridge|tunnel)\b[^,]*", {}),
    (
        r"crossing the rail[^,]*|(?:past|passing through|passing|go through) NAME",
        {},
    ),
    (r"cross(?:ing)? (?P<passing>NAME)", {}),
    (r"(?P<relation>just after) the (?P<landmark>bridge|tunnel)", {"mark": "landmark"}),
    (r"(?P<relation>at|just after|just before) (?P<landmark>NAME)", {"mark": "landmark"}),
    (r"after the (?P<landmark>bridge|tunnel)", {"relation": "after"}),
    (r"after (?P<landmark>NAME)", {"relation": "after"}),
    (r"the NTH time you come to it", {"mark": "namesake"}),
    (r"the second of two close together", {"second_of_two": True}),
    # Actions.
    (r"(?:take|keep to) the SIDE fork|keep (?P<keep>left|right)", {"action": "fork"}),
    (r"take the NTH SIDE(?= onto (?!a |the ramp))", {"action": "turn", "mark": "namesake"}),
    (r"take the NTH SIDE", {"action": "turn", "mark": "turning"}),
    (r"TAKE sharp SIDE", {"action": "sharp"}),
    (r"(?:bear|TAKE slight) SIDE", {"action": "bear"}),
    (r"(?:turn|TAKE) SIDE", {"action": "turn"}),
    (r"(?:continue|go|keep) straight(?: ahead)?", {"action": "straight"}),
    (r"jog SIDE", {"action": "jog"}),
    (r"TAKE u[ -]?turn|turn around", {"action": "u-turn"}),
    (r"take the ramp(?: on the SIDE| straight ahead)?", {"action": "ramp", "onto_ramp": True}),
    (
        r"take (?:the exit at junction|the exit|exit)"
        r"(?: (?!on |for |toward |straight )(?P<exit_number>[\w ]+?))??"
        r"(?: on the SIDE| straight ahead|(?=,|$| for | toward ))",
        {"action": "exit", "onto_ramp": True},
    ),
    (r"merge(?: with the traffic| onto the highway| with (?P<onto>NAME))?", {"action": "merge"}),
    (r"take the [^,]*ferry", {"action": "ferry"}),
    # Where an action leads.
    (r"onto the ramp", {"onto_ramp": True}),
    (r"onto (?:a service road|an alley|a driveway)", {"onto_service_road": True}),
    (r"onto the side road along (?P<onto>NAME)", {"onto_side_road": True}),
    (r"to stay on (?:it|the road|the highway|the ramp)", {"same_road": True}),
    (r"to stay on (?P<onto>NAME)", {"same_road": True}),
    (r"for (?P<onto>NAME)", {"signposted": True}),
    (r"onto (?P<onto>NAME)", {}),
    (r"to go HEADING(?: on (?:it|(?P<onto>NAME)))?", {}),
    (r"toward (?P<toward>[^,]+)", {}),
]
_GRAMMAR = [
    (re.compile(rf"(?:{re.sub('[A-Z]{3,}', lambda m: _PARTS[m[0]], pattern)})(?:,? |$)"), meaning)
    for pattern, meaning in _CLAUSES
]


def _note(order: Order, slot: str, words: str) -> None:
    if slot == "distance":
        order.distance_m = metres(words)
    elif slot in ("side", "keep"):
        order.side = {"left": LEFT, "right": RIGHT, "middle": 0}[words]
    elif slot in ("count", "rotary_exit"):
        setattr(order, slot, NUMBERS.get(words, 1))
    elif slot == "heading":
        order.heading = 45.0 * COMPASS.index(words)
    elif slot in ("along", "passing", "onto"):
        getattr(order, slot).append(words)
    else:
        setattr(order, slot, words)


def _listen(order: Order, sentence: str) -> None:
    position = 0
    while position < len(sentence):
        fits = ((clause.match(sentence, position), meaning) for clause, meaning in _GRAMMAR)
        match, meaning = next((fit for fit in fits if fit[0]), (None, {}))
        if match is None:
            raise NotUnderstoodError(f'"{sentence[position:]}" in "{sentence}"')
        vars(order).update(meaning)
        for slot, words in match.groupdict().items():
            if words:
                _note(order, slot, words)
        position = match.end()


def understand(sentences: Iterable[str]) -> list[Order]:
    orders, order = [], Order()
    for sentence in sentences:
        _listen(order, sentence)
        order.text += f"{sentence}. "
        if order.action:
            orders.append(order)
            order = Order()
    for order, following in pairwise(orders):
        soon = (following.distance_m or 0) <= _CLOSELY_M
        order.followed_closely = soon and (following.count or 1) == 1 and following.action != "stop"
    return orders

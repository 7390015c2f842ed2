"""What a listener takes from a prompt: the blind driver's orders, and when each is meant."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from benchmarks.blind_driver.hearing import NotUnderstoodError, Order, metres, understand

# Sentences that ask for nothing.
_TALK = re.compile(
    r"(that was|this is|the route was|we've left|join the route(?!,)|use the|get into"
    r"|go (?!around)|stay on|keep going|follow) ?.*"
)
_STAY = re.compile(r"(go (?!around)|stay on|follow).*")
_ARRIVAL = re.compile(
    r"(.*, )?you('ve reached|'ve passed|'ll reach) .*|.* is (on your \w+( side)?|ahead)"
)
_LIVE_WORDS = re.compile(r"^(join the route, and |(in|after) the tunnel, )|\bnow | (here|instead)$")
_NTH_BRANCH = re.compile(r"take the (\w+) (exit|ramp)(?= on the)")
_NTH_U_TURN = re.compile(r"at the (\w+) (?:left|right), (?=make a u)")
# Nobody waits for another prompt this near to the place.
_NO_MORE_PROMPTS_M = 100.0
_COUNTS = {"next": 1, "second": 2, "third": 3, "fourth": 4}


@dataclass
class Heard:
    order: Order
    # The words named no road, which says nothing of whether it has a name.
    brief: bool = False
    # No other prompt may come for it, so it is done as well as it can be.
    final: bool = True
    # So many fitting places are passed first.
    skip: int = 0
    after_tunnel: bool = False
    done: bool = False


def heard_in(sentences: Sequence[str], earlier: Sequence[Heard]) -> tuple[list[Heard], bool]:
    """The orders, and whether they follow the earlier ones rather than replace them."""
    found = []
    for sentence in sentences:
        if not _TALK.fullmatch(sentence):
            clauses = re.split(r"(?:^|, )then,? ", sentence)
            found += [_heard(clause, earlier) for clause in clauses if clause]
    for before, each in pairwise(found):
        each.final = True
        soon = not (each.order.distance_m or each.order.count)
        before.order.followed_closely = soon and each.order.action != "stop"
    return found, sentences[0].startswith("then ")


def says_stay(sentences: Sequence[str]) -> bool:
    return bool(_STAY.fullmatch(sentences[0]))


def still_due(orders: Sequence[Heard], earlier: Sequence[Heard]) -> Sequence[Heard]:
    """The orders that followed one in the last prompt, if this prompt only says that one again."""
    earlier = [each for each in earlier if not each.done]
    again = (n for n, each in enumerate(earlier, 1) if _same_action(each.order, orders[-1].order))
    return earlier[next(again, len(earlier)) :] if len(orders) == 1 else ()


def _heard(clause: str, earlier: Sequence[Heard]) -> Heard:
    if _ARRIVAL.fullmatch(clause):
        ahead = re.match(r"in ([^,]+),", clause)
        return Heard(Order(clause, "stop", distance_m=metres(ahead[1]) if ahead else 0.0))
    words, skip = _LIVE_WORDS.sub("", clause.removesuffix(" again")), 0
    if nth := _NTH_BRANCH.search(words) or _NTH_U_TURN.search(words):
        skip = _COUNTS[nth[1]] - 1
        words = _NTH_U_TURN.sub("", _NTH_BRANCH.sub(r"take the \2", words))
    orders = understand([words])
    if len(orders) != 1:
        raise NotUnderstoodError(clause)
    order = replace(orders[0], text=clause)
    brief = not (order.onto or order.toward)
    same = (each.order for each in earlier if not each.done)
    if brief and (known := next((o for o in same if _same_action(o, order)), None)):
        kept = ("onto", "toward", "signposted", "same_road", "onto_ramp", "onto_service_road")
        order = replace(order, **{name: getattr(known, name) for name in kept})
    final = (order.distance_m or 0.0) <= _NO_MORE_PROMPTS_M or "the tunnel" in clause
    after_tunnel = clause.startswith("after the tunnel")
    return Heard(order, brief and not (order.onto or order.toward), final, skip, after_tunnel)


def _same_action(one: Order, other: Order) -> bool:
    return all(getattr(one, n) == getattr(other, n) for n in ("action", "side", "rotary_exit"))

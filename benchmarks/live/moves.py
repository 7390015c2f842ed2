"""What a walker takes from a prompt: turns, crossings and steps, in order."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from benchmarks.blind_driver.hearing import COMPASS, metres
from benchmarks.blind_driver.names import NUMBERS

# What is farther off will be said again.
_NO_MORE_PROMPTS_M = 25.0
_JOG_M = 15.0
_DEGREES = {"turn": 90.0, "bear": 40.0, "make a sharp": 135.0}
_NAME = r"[^,]+?(?=,|$| here| instead| again| at | with | through | toward )"
_MOVE = re.compile(
    rf"""(?:^|(?<=then\ )|(?<=,\ ))in\ (?P<distance>[\w\ ]+?\ (?:feet|yards|met\w+|miles?|kilo\w+))
    | (?:walk|go|head|roll|wheel)\ (?P<compass>{"|".join(COMPASS)})\b
    | (?P<verb>turn|bear|make\ a\ sharp)\ (?P<side>left|right)(?P<out>\ out\ of\ it)?
    | turn\ to\ (?P<clock>\w+)\ o'?clock
    | (?P<around>turn\ around)
    | a\ little\ to\ the\ (?P<jog>left|right)(?:,\ and\ continue)?
    | (?P<straight>continue\ straight|jog\ \w+|and\ continue|middle\ fork)
    | the\ (?P<fork>left|right)\ fork
    | around\ the\ (?:rotary|roundabout),?\ to\ the\ (?P<ring>left|right)
    | cross\ (?P<over>to\ the\ other\ side\ of\ )?(?P<crossed>{_NAME.replace(" ", "[ ]")})
    | (?P<steps>(?:go\ (?:up|down)|take)\ (?:the|[\w\ ]+?)\ (?:steps|escalator))
    | (?:onto|stay\ on|across)\ (?P<onto>{_NAME.replace(" ", "[ ]")})
    """,
    re.VERBOSE,
)


class Move(NamedTuple):
    # turn, head, cross, change sides, or go round
    action: str
    # Of a turn, to the right; of a heading, from north.
    degrees: float = 0.0
    # The street that is crossed, or the way on.
    name: str = ""
    steps: bool = False
    # From the move before, or from where it was heard. None where it was not said.
    distance_m: float | None = None
    # Going round a roundabout, the streets that are crossed before the way out.
    passed: int = 0


def moves_in(sentences: Sequence[str], *, swapped: bool = False) -> tuple[list[Move], list[Move]]:
    """What to do now, and what was only announced. A `swapped` walker takes left for right."""
    moves: list[Move] = []
    distance_m = None
    for sentence in sentences:
        if sentence.startswith(("that was", "this is", "to reach it", "stay on")):
            continue
        for match in _MOVE.finditer(sentence.replace("across the street", "")):
            found = _moves(match, -1 if swapped else 1)
            if match["distance"]:
                distance_m = metres(match["distance"])
            elif match["out"] and (ring := _last_ring(moves)) is not None:
                moves[ring:] = [moves[ring]._replace(passed=len(moves) - ring - 1)]
            elif match["onto"] and moves:
                moves[-1] = moves[-1]._replace(name=moves[-1].name or match["onto"])
            elif match["steps"] and sentence[: match.start()].endswith(("left and ", "right and ")):
                moves[-1] = moves[-1]._replace(steps=True)
            elif found:
                # "Turn left and cross to the other side" is one move.
                turned = sentence[: match.start()].endswith(("left and ", "right and "))
                if match["over"] and turned:
                    distance_m = moves.pop().distance_m
                moves += [found[0]._replace(distance_m=distance_m), *found[1:]]
                distance_m = None
    later = moves and (moves[0].distance_m or 0.0) > _NO_MORE_PROMPTS_M
    return ([], moves) if later else (moves, [])


def _last_ring(moves: Sequence[Move]) -> int | None:
    return next((at for at in reversed(range(len(moves))) if moves[at].action == "go round"), None)


def _moves(match: re.Match[str], right: int) -> list[Move]:
    side = match["side"] or match["fork"] or match["ring"]
    sign = right if side == "right" else -right
    if match["compass"]:
        return [Move("head", 45.0 * COMPASS.index(match["compass"]))]
    if match["jog"]:
        aside = _DEGREES["turn"] * (right if match["jog"] == "right" else -right)
        return [Move("turn", aside), Move("turn", -aside, distance_m=_JOG_M)]
    if match["verb"]:
        return [Move("turn", sign * _DEGREES[match["verb"]])]
    if match["clock"]:
        return [Move("turn", right * ((30.0 * NUMBERS[match["clock"]] + 180) % 360 - 180))]
    if match["crossed"]:
        return [Move("change sides" if match["over"] else "cross", name=match["crossed"])]
    if side:
        return [Move("go round", sign * 60.0) if match["ring"] else Move("turn", sign * 25.0)]
    if match["around"] or match["straight"] or match["steps"]:
        return [Move("turn", 180.0 if match["around"] else 0.0, steps=bool(match["steps"]))]
    return []

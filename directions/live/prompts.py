"""Giving a prompt: its words, what the hearer then has in mind, and the prompts likely next."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from describer.live import word_prompt
from describer.messages import Message, PromptKind
from describer.tour import ActType
from directions.live.course import Course
from directions.live.schedule import BREATH_S, GIVEN_S, Due, Heard, Schedule, Told
from talker import Score
from talker.discourse import Discourse

# Several roads and acts stay in focus together. Of other kinds, only the latest does.
_KEPT_TOGETHER = ("road", "act")
_MAX_IN_FOCUS = 12


class Utterance(NamedTuple):
    """A prompt as plain values."""

    kind: PromptKind
    acts: tuple[int, ...]
    discourse: Discourse
    score: Score
    # Estimated from the words, with no voice.
    duration_s: float


def say(course: Course, told: Told, message: Message, time_s: float) -> tuple[Told, Utterance]:
    """Word a message in the light of earlier ones. The marks on acts are left to the caller."""
    heard = [each for each in told.heard if time_s - each.time_s <= GIVEN_S]
    recalled = [each.item for each in heard]
    context = recalled, course.stops_made, course.rate
    wording = word_prompt(course.tour, message, *context)
    if wording.discourse.text == told.last_text and message.kind is not PromptKind.CONFIRM:
        wording = word_prompt(course.tour, message._replace(again=True), *context)
    discourse, score, duration_s, acts, mentioned = wording
    in_focus: dict[object, Heard] = {}
    for each in (*heard, *(Heard(time_s, item) for item in mentioned)):
        # The schemas would take a fork that is told twice for two forks.
        if (referent := each.item.referent) and referent.kind != "fork":
            key = referent if referent.kind in _KEPT_TOGETHER else referent.kind
            in_focus.pop(key, None)
            in_focus[key] = each
    told = told._replace(
        quiet_s=time_s + duration_s,
        last_text=discourse.text,
        heard=tuple(in_focus.values())[-_MAX_IN_FOCUS:],
    )
    return told, Utterance(message.kind, acts, discourse, score, duration_s)


def say_departure(
    course: Course, schedule: Schedule, along_m: float, time_s: float, *, joining: bool = False
) -> tuple[Told, Utterance]:
    index = course.next_act(along_m)
    mentions = () if joining else schedule.departure()
    message = Message(PromptKind.DEPART, mentions, course.start_at(along_m, index), joining)
    told, said = say(course, Told(departed=True, finished=index - 1), message, time_s)
    return told._replace(announced=max(said.acts)), said


def say_due(
    course: Course, told: Told, schedule: Schedule, due: Due, time_s: float
) -> tuple[Told, Utterance | None]:
    """None in place of a confirmation that would only repeat the last, or an act that is late."""
    message, before = schedule.message(due), told
    told, said = say(course, told, message, time_s)
    if due.kind is PromptKind.CONFIRM:
        repeats = told.last_text == before.last_text
        return told._replace(confirmed=due.act), None if repeats else said
    if due.kind is PromptKind.PREPARE:
        return told._replace(prepared=due.act), said
    if due.kind is PromptKind.ACT and schedule.is_late(due.act, said.duration_s):
        # It would be taken for the next turning. It stays due, since the hearer may slow down.
        return before, None
    # An act that was counted, or told from afar, may yet get a "here".
    final = due.kind is PromptKind.ARRIVE or message.mentions[0].here
    finished = due.act if final else due.act - 1
    return told._replace(announced=max(*said.acts, told.announced), finished=finished), said


def forecast(
    course: Course,
    told: Told,
    along_m: float,
    time_s: float,
    speed_mps: Callable[[float], float] | None = None,
) -> Iterator[tuple[float, Utterance]]:
    """The prompts to the route's end, each with its place.

    `speed_mps` gives the speed at a place. Without it, the map's speeds are taken.
    """
    speed_mps = speed_mps or (lambda at_m: course.usual_mps(course.next_act(at_m)))
    if not told.departed and course.acts[0].type is ActType.START:
        schedule = Schedule(course, told, along_m, time_s, speed_mps(along_m))
        told, departure = say_departure(course, schedule, along_m, time_s)
        yield along_m, departure
    while True:
        speed = max(speed_mps(along_m), course.timing.slowest_mps)
        schedule = Schedule(course, told, along_m, time_s, speed)
        due = schedule.due()
        if due is None:
            return
        wait_s = max((due.at_m - along_m) / speed, told.quiet_s + BREATH_S - time_s)
        if wait_s > 0.01:
            # The speed may change at the next act, and with it the place that is due.
            change_m = course.act_m[course.next_act(along_m + 0.01)] + 0.1
            if change_m > along_m:
                wait_s = min(wait_s, (change_m - along_m) / speed)
            along_m, time_s = along_m + speed * wait_s, time_s + wait_s
            continue
        told, said = say_due(course, told, schedule, due, time_s)
        if said:
            yield along_m, said
        elif due.kind is PromptKind.ACT:
            told = told._replace(finished=due.act)

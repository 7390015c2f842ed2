"""The timing rules: which prompt comes next on a course, and where it is due.

All times are turned into metres at the measured speed. The guide and the voice instructions of
the OSRM route both follow these rules.
"""

from __future__ import annotations

from bisect import bisect_right
from math import inf
from typing import NamedTuple

from describer.live import act_item, is_straight_on, word_prompt
from describer.messages import Mention, Message, PromptKind
from describer.tour import ActType, Feature, Relation
from directions.geo import turn_angle
from directions.guidance.common import ONE_TURNING_M
from directions.live.course import Course
from talker.discourse import Constituent

# What was said stays given for this long.
GIVEN_S = 120.0
# The least silence between prompts, and the time that a hearer needs before a turn.
BREATH_S, _REACTION_S = 0.6, 1.5
# What a count, a distance with its cue, or "then" adds to the time of an act's words.
_COUNT_S, _DISTANCE_S, _THEN_S = 0.8, 2.5, 0.5
# A prompt that prepares ends this long before the act's own begins.
_PREPARED_S = 2.0
# A stretch is confirmed again after this long a silence.
_LONG_SILENCE_S = 300.0
# An act that was told within this long of its time to be prepared is not prepared again.
_FRESH_S = 20.0
# After a tunnel, a receiver may need this long to find itself and have a prompt said.
_REACQUIRE_S = 10.0
# A fix must be this far past a junction before we believe that it is behind us.
PASSED_M = 6.0
# For this far after a turn, the measured speed is less than it will be.
_SLOW_M = 40.0
# A count is not given from farther off than this, nor of more turnings.
_COUNTABLE_M, _MAX_COUNT = 240.0, 4
_MAX_SHARED = 3
# An act is told with an earlier one only if it lies within this far or this long of it.
_SHARED_M, _SHARED_S = 120.0, 8.0
# Past this gap, a bare "then" would mislead.
_THEN_M = 150.0
_SIGNED = (ActType.EXIT, ActType.ENTER, ActType.FORK)


class Heard(NamedTuple):
    time_s: float
    item: Constituent


class Told(NamedTuple):
    """What the prompts so far have told. Each index is that of the last act so treated."""

    departed: bool = False
    # Its stretch was confirmed; it was announced ahead; it was told at its place or with the act
    # before; it had its last word.
    confirmed: int = 0
    prepared: int = 0
    announced: int = 0
    finished: int = 0
    # When the last prompt ends, and its words.
    quiet_s: float = -1e12
    last_text: str = ""
    # The items that are still in focus, oldest first.
    heard: tuple[Heard, ...] = ()


class Due(NamedTuple):
    """A prompt is to be given on reaching a place."""

    at_m: float
    kind: PromptKind
    # The index of the first act that it tells.
    act: int


class Schedule:
    """The timing for a hearer at one place, time and speed."""

    def __init__(
        self,
        course: Course,
        told: Told,
        along_m: float,
        time_s: float,
        speed_mps: float,
        interval_s: float = 1.0,
    ) -> None:
        self._course, self._told, self._timing = course, told, course.timing
        self._along_m, self._time_s, self._interval_s = along_m, time_s, interval_s
        self._can_stop = self._timing.step_back_m > 0
        self._measured_mps = speed_mps
        self._moving = speed_mps >= self._timing.moving_mps
        # One who stands still may set off while the prompt sounds.
        self._speed = max(speed_mps, self._timing.slowest_mps)
        self._free_m = along_m + self._speed * max(told.quiet_s + BREATH_S - time_s, 0.0)

    def due(self) -> Due | None:
        """The next prompt, which may be far ahead. None once the last stop has been told."""
        course, told = self._course, self._told
        index = self._first_unfinished()
        if index is None:
            return None
        if course.acts[index].type is ActType.STOP:
            last = Due(self._arrival_m(index), PromptKind.ARRIVE, index)
        else:
            last = Due(self._act_m(index), PromptKind.ACT, index)
        if index <= told.announced:
            return self._after_announced(last)
        clear_m, speed = self._clear_m(index), self._speed
        ahead_m = min(self._prepare_m(index), last.at_m)
        silent_m = speed * self._timing.long_stretch_s
        if (confirm_m := self._confirm_m(index, clear_m)) + silent_m < ahead_m:
            return Due(confirm_m, PromptKind.CONFIRM, index)
        needed_m = speed * (self._spoken_s(index, known=False) + _DISTANCE_S + _PREPARED_S)
        at_m = max(min(ahead_m, last.at_m - needed_m - speed * self._interval_s), clear_m)
        if course.acts[index].type in _SIGNED and course.turnings[index]:
            # An earlier exit may bear the same signs, so it is let pass if that leaves time.
            past_m = course.turnings[index][-1] + PASSED_M
            fits = past_m + needed_m + speed * self._interval_s <= last.at_m
            at_m = max(at_m, past_m) if fits else at_m
        # Straight across a street, there is nothing to get ready for.
        plain = course.acts[index].type is ActType.CROSS and is_straight_on(course.acts[index])
        if index > told.prepared and at_m + needed_m <= last.at_m and not plain:
            return Due(at_m, PromptKind.PREPARE, index)
        return last

    def message(self, due: Due) -> Message:
        """What to say for a prompt that is due here."""
        course, index = self._course, due.act
        left_m = course.act_m[index] - self._along_m
        if due.kind is PromptKind.CONFIRM:
            return Message(due.kind, (Mention(index),), course.start_at(self._along_m, index))
        if due.kind is PromptKind.PREPARE:
            nth = self._nth(index) if course.acts[index].type in _SIGNED else 1
            counted = 1 < nth <= _MAX_COUNT and self._along_m >= course.countable_m[index]
            return Message(due.kind, (self._ahead(index)._replace(nth=nth if counted else None),))
        if due.kind is PromptKind.ARRIVE:
            mentions = (Mention(index), *self._followers(index))
            return Message(due.kind, mentions, passed=left_m < -self._timing.astray_m)
        continues = self._along_m < course.out_m[index - 1] and index > self._told.announced
        mentions = (self._follower if continues else self._at_hand)(index), *self._followers(index)
        return Message(due.kind, mentions, continues=continues, within_s=self.time_for(index))

    def time_for(self, index: int) -> float:
        """The seconds in which an act must be said, to leave the hearer time to react."""
        left_s = (self._course.act_m[index] - self._along_m) / self._speed_to(index)
        return inf if self._can_stop else left_s - _REACTION_S

    def is_late(self, index: int, duration_s: float) -> bool:
        """Whether an act's place would be passed before its prompt had ended."""
        ends_m = self._along_m + self._measured_mps * duration_s
        return ends_m > self._course.act_m[index] and not self._can_stop

    def departure(self) -> tuple[Mention, ...]:
        """The acts that come too soon after setting off to have a prompt of their own."""
        index = self._course.next_act(self._along_m)
        ends_m = self._along_m + self._brisk(index) * (self._spoken_s(0, known=False) + BREATH_S)
        if self._has_time(index, ends_m):
            return ()
        return self._follower(index), *self._followers(index)[: _MAX_SHARED - 2]

    def correction(self) -> tuple[tuple[Mention, ...], bool]:
        """What to do on a new route, and whether there will be no time to say it again."""
        course = self._course
        index = course.next_act(self._along_m)
        told_s = self._spoken_s(index, known=False) + 2 * _DISTANCE_S
        urgent = not self._has_time(index, self._along_m + self._speed * told_s)
        nth = self._count(index) if course.acts[index].type is ActType.TURN else None
        if self._can_stop and urgent:
            first = self._at_hand(index)
        elif nth and nth <= (_MAX_COUNT if urgent else 2):
            first = Mention(index, nth=nth)
        else:
            first = self._ahead(index)
        return (first, *(self._followers(index) if urgent else ())), urgent

    def afresh(self, index: int) -> Message:
        """An act for a hearer who asks for it, wherever that is."""
        stop = self._course.acts[index].type is ActType.STOP
        near = not stop and self._act_m(index) <= self._along_m + self._speed * _PREPARED_S
        return self.message(
            Due(self._along_m, PromptKind.ACT if near else PromptKind.PREPARE, index)
        )

    def is_near(self, index: int) -> bool:
        """Whether an act that is told from here needs no prompt to prepare it."""
        speed = max(self._speed, self._course.usual_mps(index))
        return self._along_m + speed * _FRESH_S >= self._prepare_m(index)

    def _first_unfinished(self) -> int | None:
        course = self._course
        for index in range(self._told.finished + 1, len(course.acts)):
            kind = course.acts[index].type
            # A stop is told even if it was passed between two fixes.
            overrun_m = self._timing.step_back_m * (index > self._told.announced)
            ahead = kind is not ActType.START and course.act_m[index] + overrun_m > self._along_m
            if kind is ActType.STOP or ahead:
                return index
        return None

    def _after_announced(self, last: Due) -> Due | None:
        """An act that was told ahead is told again at its place, if there is time."""
        course, index = self._course, last.act
        if last.kind is PromptKind.ARRIVE:
            return last
        turnings = course.turnings[index]
        at_m = max(last.at_m, self._clear_m(index), turnings[-1] + PASSED_M if turnings else 0.0)
        words_s = self._with_followers_s(index) + _REACTION_S
        if at_m + self._brisk(index) * words_s <= course.act_m[index]:
            return Due(at_m, PromptKind.ACT, index)
        later = self._told._replace(finished=index)
        arguments = self._along_m, self._time_s, self._speed, self._interval_s
        return Schedule(course, later, *arguments).due()

    def _act_m(self, index: int) -> float:
        """Where an act's own prompt begins."""
        course, speed = self._course, self._speed_to(index)
        place_m, words_s = self._place_m(index), self._with_followers_s(index)
        dark = place_m < course.act_m[index]
        tick_m = speed * self._interval_s
        # While the acts that follow are said, the hearer can already prepare for the first.
        lead_s = self._timing.lead_s
        if self._shared(index) and not self._can_stop:
            lead_s = min(lead_s, _REACTION_S + 1)
        ideal_m = place_m - speed * (words_s + lead_s + dark * _DISTANCE_S) - tick_m
        latest_m = place_m - speed * (words_s + _REACTION_S)
        earliest_m = self._clear_m(index)
        if earliest_m > latest_m and self._along_m < course.out_m[index - 1]:
            # It must be said before the act that it follows is over.
            return max(self._free_m, ideal_m - self._brisk(index) * _DISTANCE_S)
        turnings = [at for at in course.turnings[index] if at + PASSED_M > earliest_m]
        if dark or not turnings:
            return max(ideal_m, earliest_m)
        # Wait for the last turning to pass if that leaves time. If the wait is over, it did.
        # An act that was not told ahead is lost if the fixes fail just then, so it needs more.
        slack_m = tick_m * (1 if index <= self._told.prepared else 3)
        slack_m *= self._along_m < turnings[-1] - speed * _REACTION_S
        if turnings[-1] + PASSED_M + slack_m <= latest_m or index <= self._told.announced:
            return max(ideal_m, turnings[-1] + PASSED_M)
        return self._count_m(index, turnings, min(ideal_m, latest_m), earliest_m)

    def _count_m(self, index: int, turnings: list[float], ideal_m: float, from_m: float) -> float:
        """A gap in which a count can be heard in time, or else room for a distance."""
        speed = self._speed
        needed_m = speed * (_COUNT_S + _REACTION_S)
        gaps = list(zip([from_m, *(at + PASSED_M for at in turnings)], turnings, strict=False))
        for opens_m, closes_m in reversed(gaps[1 - _MAX_COUNT :]):
            at_m = max(min(closes_m - needed_m - speed * self._interval_s, ideal_m), opens_m)
            in_time = at_m <= ideal_m + speed * (self._timing.lead_s - _REACTION_S)
            if in_time and self._count(index, at_m):
                return at_m
        return max(ideal_m - speed * _DISTANCE_S / 2, from_m)

    def _arrival_m(self, index: int) -> float:
        least_m = self._timing.arrival_m
        ahead_m = min(max(self._speed * (_REACTION_S + self._interval_s), least_m), 2 * least_m)
        end_m, corner_m = self._course.act_m[index], self._timing.last_corner_m
        first, *rest = self._course.bearings(end_m - corner_m, end_m)
        if any(abs(turn_angle(first, each)) > 45 for each in rest):
            ahead_m = corner_m
        # The place is not reached before the last turn is.
        turn_m = self._course.out_m[index - 1] if index > 1 else 0.0
        return max(end_m - ahead_m, min(turn_m, end_m))

    def _prepare_m(self, index: int) -> float:
        """Changing lanes takes as long in slow traffic, so the road's own speed counts too."""
        speed = max(self._speed, 0.7 * self._course.usual_mps(index))
        least_s = self._timing.prepare_s
        return self._place_m(index) - speed * min(max(2 * speed, least_s), 2 * least_s)

    def _confirm_m(self, index: int, clear_m: float) -> float:
        if self._course.acts[index - 1].type is ActType.FERRY or index <= self._told.prepared:
            return inf
        if index > self._told.confirmed:
            return max(clear_m, self._course.out_m[index - 1] + self._speed * _REACTION_S)
        wait_s = self._told.quiet_s + _LONG_SILENCE_S - self._time_s
        return self._along_m + self._speed * max(wait_s, 0.0) if self._moving else inf

    def _clear_m(self, index: int) -> float:
        """From here on the act before is done, and the last prompt is over."""
        course = self._course
        turned = course.acts[index - 1].type is not ActType.START or course.out_m[index - 1]
        return max(self._free_m, course.out_m[index - 1] + PASSED_M if turned else 0.0)

    def _place_m(self, index: int) -> float:
        """An act must be told by here: its own place, or the portal of a tunnel that hides it."""
        act_m = self._course.act_m[index]
        for from_m, to_m in self._course.tunnels:
            hidden = from_m < act_m < to_m + self._speed * _REACQUIRE_S
            if hidden and self._along_m < from_m and index > self._told.announced:
                return from_m
        return act_m

    def _brisk(self, index: int) -> float:
        """The speed to reckon with after a turn or a wait, when the hearer speeds up again."""
        usual = min(self._course.usual_mps(index), 3 * self._timing.slowest_mps)
        return max(self._speed, usual, self._timing.brisk_mps)

    def _speed_to(self, index: int) -> float:
        """The speed to reckon with from here to an act."""
        course = self._course
        turning = course.act_m[index - 1] < self._along_m < course.out_m[index - 1] + _SLOW_M
        return self._brisk(index) if turning else self._speed

    def _has_time(self, index: int, from_m: float) -> bool:
        """Whether an act can have a prompt of its own that begins after a place."""
        seconds = self._spoken_s(index, known=False) + _REACTION_S + self._interval_s
        seconds += _COUNT_S * (self._nth(index, from_m) > 1)
        return from_m + self._brisk(index) * seconds <= self._place_m(index)

    def _shared(self, index: int) -> list[int]:
        """The acts that follow one too closely to be told after it."""
        course = self._course
        found: list[int] = []
        last_m = course.act_m[index] + max(_SHARED_M, self._speed * _SHARED_S)
        for later in range(index + 1, len(course.acts)):
            if course.acts[later].type is not ActType.START:
                if len(found) == _MAX_SHARED - 1 or self._place_m(later) > last_m:
                    break
                if self._has_time(later, course.out_m[later - 1] + PASSED_M):
                    break
                found.append(later)
        return found

    def _followers(self, index: int) -> tuple[Mention, ...]:
        return tuple(map(self._follower, self._shared(index)))

    def _follower(self, index: int) -> Mention:
        course = self._course
        from_m = max(course.out_m[index - 1], self._along_m)
        nth = self._nth(index, from_m)
        if nth > 1 and self._count(index, from_m):
            return Mention(index, nth=nth)
        gap_m = course.act_m[index] - from_m
        unsure = nth > 1 and course.acts[index].type is not ActType.T_JUNCTION
        return Mention(index, gap_m if gap_m > _THEN_M or unsure else None)

    def _ahead(self, index: int) -> Mention:
        """With the distance as it will be when the hearer has taken it in."""
        course = self._course
        left_m = course.act_m[index] - self._along_m
        gone_m = self._along_m + self._speed * _REACTION_S - course.out_m[index - 1]
        rivals = (cue for cue in course.acts[index].cues if cue.what is Feature.LOOK_ALIKE)
        rival = next((cue for cue in rivals if cue.distance_m > gone_m), None)
        return Mention(
            index, max(left_m - self._speed * self._moving, left_m / 2), look_alike=rival
        )

    def _at_hand(self, index: int) -> Mention:
        course = self._course
        act_m, kind, nth = course.act_m[index], course.acts[index].type, self._nth(index)
        if self._place_m(index) < act_m:
            inside = any(from_m < act_m < to_m for from_m, to_m in course.tunnels)
            if inside:
                return self._ahead(index)._replace(tunnel=Relation.AT)
            return Mention(index, tunnel=Relation.AFTER)
        if nth == 1 or (self._can_stop and act_m - self._along_m < 2 * PASSED_M):
            return Mention(index, here=True)
        if kind is ActType.T_JUNCTION:
            return Mention(index)
        return Mention(index, nth=nth) if self._count(index) else self._ahead(index)

    def _nth(self, index: int, from_m: float | None = None) -> int:
        turnings = self._course.turnings[index]
        return (
            1 + len(turnings) - bisect_right(turnings, self._along_m if from_m is None else from_m)
        )

    def _count(self, index: int, from_m: float | None = None) -> int | None:
        """Which turning an act is, if every hearer would count alike from a place."""
        course, from_m = self._course, from_m or self._along_m
        nth, act_m = self._nth(index, from_m), course.act_m[index]
        # One that is reached while the count is said may be counted or not.
        first_m = course.turnings[index][1 - nth] if nth > 1 else inf
        clear = first_m - from_m > self._speed * _REACTION_S + ONE_TURNING_M
        # And one that seems just behind may not be.
        clear = clear and self._nth(index, from_m - PASSED_M) == nth
        sure = clear and from_m >= course.countable_m[index] and act_m - from_m <= _COUNTABLE_M
        return nth if sure and nth <= _MAX_COUNT else None

    def _with_followers_s(self, index: int) -> float:
        item = act_item(self._course.acts[index])
        known = any(
            heard.item == item and self._time_s - heard.time_s <= GIVEN_S
            for heard in self._told.heard
        )
        later = (self._spoken_s(each, known=False) + _THEN_S for each in self._shared(index))
        return self._spoken_s(index, known=known) + sum(later)

    def _spoken_s(self, index: int, *, known: bool) -> float:
        """Wording an act costs more than all the rest of an update, so its time is kept."""
        course = self._course
        if (index, known) not in course.spoken_s:
            act = course.acts[index]
            message = Message(PromptKind.ACT, (Mention(index, here=True),))
            if act.type is ActType.START:
                message = Message(PromptKind.DEPART, start=act)
            recalled = [act_item(act)] if known else []
            wording = word_prompt(course.tour, message, recalled, rate=course.rate)
            course.spoken_s[index, known] = wording.duration_s
        return course.spoken_s[index, known]

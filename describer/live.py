"""The prompts of a trip under way: one discourse, told a piece at a time by the acts' schemas."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

from describer import words
from describer.messages import Deviation, Mention, Message, Mistake, PromptKind
from describer.schemas.approach import add_stretch
from describer.schemas.choice import CuedAct, with_cues
from describer.schemas.cues import add_action_cue, say_advice
from describer.schemas.ends import say_heading, say_start, say_stop_alone, stop_name, via_number
from describer.schemas.junctions import say_act_alone
from describer.schemas.references import item, refer, road_name, same_road
from describer.schemas.rotaries import say_rotary
from describer.schemas.walking import is_walk_action, say_walk_advice
from describer.schemas.writer import Part, Writer
from describer.tour import (
    SIDES,
    Act,
    ActType,
    Cue,
    CueKind,
    Feature,
    Locale,
    Relation,
    Road,
    Sign,
    Tour,
    Walk,
)
from talker import Score, estimate_duration_s, intone
from talker.discourse import Constituent, Discourse, Status

MAX_WORDS = 25
# Rather than lose an act, a prompt may take this much of the hearer's time to react.
_SPARE_S = 0.5

# The acts that are made at a point, which "here" can mean. Others begin with "now".
_AT_A_POINT = (ActType.TURN, ActType.T_JUNCTION, ActType.CONTINUE, ActType.FORK, ActType.U_TURN)
# These say where they are by themselves.
_SELF_PLACED = (ActType.ROTARY, ActType.STOP, ActType.FERRY)
_SEEN_AHEAD = (Feature.TRAFFIC_LIGHT, Feature.STOP_SIGN, Feature.LANDMARK)
_MISSED = {ActType.EXIT: "the exit", ActType.ENTER: "the ramp", ActType.FORK: "the fork"}


class Wording(NamedTuple):
    discourse: Discourse
    score: Score
    # Estimated from the words, with no voice.
    duration_s: float
    # The indices of the acts that it tells.
    acts: tuple[int, ...]
    # What it has put in focus, oldest first.
    mentioned: tuple[Constituent, ...]


class _Detail(IntEnum):
    """What a prompt keeps. Each level has all that those below it have."""

    ACTIONS = 0
    MISTAKE = 1
    FIRST_NAME = 2
    NAMES = 3
    CUES = 4


def word_prompt(
    tour: Tour,
    message: Message,
    recalled: Sequence[Constituent] = (),
    stops_made: int = 0,
    rate: float = 1.0,
) -> Wording:
    """`recalled` is what earlier prompts left in focus; `stops_made` counts earlier via points.

    A prompt loses detail until it fits its time and `MAX_WORDS`, and then its last act if need be.
    A walker's crossings and obstacles are never cut.
    """
    for detail in reversed(_Detail):
        writer = _PromptWriter(tour, recalled, stops_made, detail)
        discourse = writer.say(message)
        score = intone(discourse)
        too_long = sum(len(phrase.words) for phrase in score.phrases) > MAX_WORDS
        duration_s = estimate_duration_s(score, rate)
        if not too_long and duration_s <= message.within_s:
            break
    if (too_long or duration_s > message.within_s + _SPARE_S) and len(message.mentions) > 1:
        shorter = message._replace(mentions=message.mentions[:-1])
        return word_prompt(tour, shorter, recalled, stops_made, rate)
    acts = dict.fromkeys(phrase.act for phrase in score.phrases if phrase.act is not None)
    return Wording(discourse, score, duration_s, tuple(acts), tuple(writer.noted))


def signal_notice(*, lost: bool, begun: bool) -> Discourse:
    """That the positions have not begun to come, have stopped, or have come back."""
    writer = Writer(Locale())
    missing = "I've lost your position" if begun else "I'm waiting for your position"
    writer.sentence(missing if lost else "I have your position again")
    return writer.discourse("tell of the receiver")


def act_item(act: Act) -> Constituent:
    """An act as an item of the focus stack. It is the same item on a new route."""
    lon, lat = act.location
    return item("act", f"{act.type}/{act.direction}/{act.exit}/{lon:.5f}/{lat:.5f}")


def is_straight_on(act: Act) -> bool:
    """Whether a walker only crosses one or more streets, with no turn."""
    walk = act.walk or Walk()
    turns = (
        act.jog,
        walk.last_turn,
        walk.round_side,
        *(crossing.turn for crossing in walk.crossings),
    )
    return bool(walk.crossings) and not any(turns)


class _PromptWriter(Writer):
    """Lets the schemas write an act, while it deaccents what is known and adds a last word."""

    def __init__(
        self, tour: Tour, recalled: Sequence[Constituent], stops_made: int, detail: _Detail
    ) -> None:
        super().__init__(tour.locale, tour.travel)
        self._tour, self._stops_made, self._detail = tour, stops_made, detail
        self.noted: list[Constituent] = []
        for part in recalled:
            self.note(part)
        # After a silence, "it" would mean nothing.
        self.noted, self.last_road = [], None
        # The status that new words get instead, by the kind of their referent.
        self._statuses: dict[str | None, Status] = {}
        self._last_words: list[Part] = []
        self._follows = self._more_follows = False

    def note(self, part: Constituent) -> None:
        super().note(part)
        self.noted.append(part)

    def add(self, *parts: Part) -> None:
        for part in parts:
            row = (part,) if isinstance(part, Constituent) else part
            super().add(tuple(map(self._marked, words.fixed(row) if isinstance(row, str) else row)))

    def sentence(self, *parts: Part) -> None:
        self.add(*parts)
        super().add(*self._last_words)
        self._last_words = []
        if self._more_follows:
            self.clause(tight=False)
        else:
            super().sentence()

    def _marked(self, part: Constituent) -> Constituent:
        if part.status is not Status.NEW:
            return part
        kind = part.referent and part.referent.kind
        status = self._statuses.get(kind) or self._statuses.get(None, Status.NEW)
        return part._replace(status=status)

    def say(self, message: Message) -> Discourse:
        mentions = message.mentions
        anew = message.kind is PromptKind.CORRECT and not message.joining
        sets_off = message.start is not None and (anew or message.kind is PromptKind.DEPART)
        if message.mistake and (self._detail >= _Detail.MISTAKE or not (mentions or sets_off)):
            self._tell_mistake(message.mistake)
        if message.start and sets_off:
            self._depart(message.start, message)
        elif message.kind is PromptKind.CONFIRM and message.start:
            if self.travel.on_foot and self.travel.sighted:
                self.add("keep going for about", words.duration(message.start.duration_s))
            else:
                add_stretch(self, CuedAct(self._tour.acts[mentions[0].act], message.start))
            self.sentence()
            mentions = ()
        elif message.joining and message.start:
            name = road_name(self, message.start.road)
            self.sentence("join the route", *(("on", refer(self, name)) if name else ()))
        for place, mention in enumerate(mentions):
            self.act = mention.act
            self._more_follows = place < len(mentions) - 1
            self._follows = bool(place or message.continues or sets_off)
            if self._follows:
                self.add("then")
            self._tell(mention, message, leads=not place)
        return self.discourse(message.kind)

    def _depart(self, start: Act, message: Message) -> None:
        self.act = 0
        if message.joining or message.turn_back:
            self.clause("join the route" if message.joining else "turn around", tight=False)
            self.add("and")
        self._more_follows = bool(message.mentions)
        # The hearer will be told the way on as it comes, so the street ahead is seldom needed.
        brief = message.mentions or message.mistake or self._detail < _Detail.CUES
        aimed = start._replace(toward=None) if brief else start
        self._last_words = ["again"] if message.again else []
        if self.travel.on_foot:
            say_start(self, CuedAct(aimed))
        elif start.exit is not None and message.kind is PromptKind.CORRECT:
            # Exits go by while it is said, so a name is surer than a count.
            say_rotary(self, CuedAct(aimed._replace(exit_in_doubt=True)))
        else:
            say_heading(self, aimed)

    def _tell_mistake(self, mistake: Mistake) -> None:
        act = mistake.act
        ours, here = road_name(self, act.road), road_name(self, self._tour.acts[0].road)
        if mistake.deviation is Deviation.OTHER_WAY:
            self.sentence("the route was the other way")
        elif mistake.deviation is Deviation.NO_WAY_BACK:
            self.clause("we've left the route", tight=False)
            self.sentence("and I can't find a way back yet")
        elif mistake.deviation is Deviation.MISSED and act.type is ActType.ROTARY:
            self.sentence("that was a different exit")
        elif mistake.deviation is Deviation.MISSED:
            named = act.type not in _MISSED and not same_road(self, act.approach, act.road)
            missed = refer(self, ours) if ours and named else _MISSED.get(act.type, "the turn")
            self.sentence("that was", missed)
        elif mistake.deviation is Deviation.TOO_EARLY and ours and here and ours != here:
            self.clause("this is", refer(self, here, ours))
            self.sentence("not", refer(self, ours, here))
        else:
            self.sentence("we've left the route")

    def _tell(self, mention: Mention, message: Message, *, leads: bool) -> None:
        index, acts = mention.act, self._tour.acts
        act, kind = acts[index], message.kind
        told = act_item(act)
        known = told.referent in self.focus.evoked("act")
        corrects = leads and kind is PromptKind.CORRECT and act.type is not ActType.STOP
        # A correction is short, and the name can wait for the next prompt.
        nameless = (known and mention.here) or (corrects and mention.nth is not None)
        nameless = nameless or self._detail < (_Detail.FIRST_NAME if leads else _Detail.NAMES)
        signposted = kind is PromptKind.ACT and act.road.name and act.road != act.approach
        if nameless and leads and signposted and mention.distance_m and not mention.look_alike:
            # With time for only one of them, a name picks a turning out better than a distance.
            nameless, mention = False, mention._replace(distance_m=None)
        if not nameless:
            self.note(told)
        numbered = not leads and act.type is ActType.EXIT and act.sign and act.sign.exit_number
        if (act.type is ActType.T_JUNCTION or numbered) and self._detail <= _Detail.MISTAKE:
            # The end of the road and a numbered exit are known with no distance.
            mention = mention._replace(distance_m=None)
        self._place(mention, marked=corrects)
        ahead = leads and mention.distance_m is not None and self._detail is _Detail.CUES
        if ahead and not corrects:
            self._add_cue(index)
        warning = self._warning(act, mention, kind)
        if mention.here:
            act = self._at_hand(act, brief=nameless and not warning)
        walks = is_walk_action(self, act)
        instead = corrects and message.mistake and self._detail >= _Detail.MISTAKE and not walks
        if instead or (leads and message.again):
            self._last_words = ["instead" if instead else "again"]
        if corrects:
            self._statuses = {"road": Status.CONTRASTIVE}
        elif known:
            # The number of an exit is what the hearer must still get right.
            self._statuses = {None: Status.GIVEN, "ordinal": Status.NEW}
        if act.type is ActType.STOP:
            self._tell_stop(mention, message, leads=leads)
        else:
            shown = _without_names(act) if nameless and not walks else _within(self._detail, act)
            say_act_alone(self, _cued(shown, mention, warning))
        self._statuses = {}
        if not (leads and mention.distance_m):
            say_walk_advice(self, act)
        if ahead and act.lanes and not (self._more_follows or corrects or known):
            say_advice(self, CuedAct(act), sharp_said=True)

    def _place(self, mention: Mention, *, marked: bool) -> None:
        if mention.tunnel:
            self.clause("in the tunnel" if mention.tunnel is Relation.AT else "after the tunnel")
        if mention.distance_m is not None:
            distance = words.distance(mention.distance_m, self.locale)
            self.clause("in", distance._replace(status=Status.CONTRASTIVE) if marked else distance)

    def _add_cue(self, index: int) -> None:
        """A count in a cue starts at the act before, which is behind the hearer by now."""
        before, act = self._tour.acts[index - 1 : index + 1]
        cued = with_cues(act, before, None, self.country)
        # A walker's crossing names its own light.
        placed = act.type is ActType.T_JUNCTION or is_walk_action(self, act)
        if cued.action and cued.action.what in _SEEN_AHEAD and not placed:
            cue = cued.action._replace(count=None, since=None, road=None)
            add_action_cue(self, cued, cue, followed=False)
            self.clause()

    def _warning(self, act: Act, mention: Mention, kind: PromptKind) -> Cue | None:
        """Of a turning just before the act's, which no name, count or distance tells from it."""
        if mention.look_alike or kind is not PromptKind.ACT or not self._detail:
            return mention.look_alike
        return next((cue for cue in act.cues if cue.what is Feature.TWIN_TURNING), None)

    def _at_hand(self, act: Act, *, brief: bool) -> Act:
        if is_straight_on(act) and not self.travel.sighted:
            self.add("keep straight on and")
        elif brief and act.type in _AT_A_POINT and not is_walk_action(self, act):
            self._last_words = ["here"]
        elif not self._follows and act.type not in _SELF_PLACED:
            self.add("now")
        return act._replace(type=ActType.TURN) if act.type is ActType.T_JUNCTION else act

    def _tell_stop(self, mention: Mention, message: Message, *, leads: bool) -> None:
        act, via = self._tour.acts[mention.act], via_number(self._tour, mention.act)
        via = via and via + self._stops_made
        arrives = leads and message.kind is PromptKind.ARRIVE
        if arrives and (message.passed or act.direction not in SIDES):
            name = tuple(map(self._marked, stop_name(self, act, via)))
            # Only the name is known, so the words that follow keep their accents.
            self._statuses = {}
            self.sentence("you've passed" if message.passed else "you've reached", name)
        elif (mention.distance_m is not None or not leads) and act.direction not in SIDES:
            self.sentence("you'll reach", stop_name(self, act, via))
        else:
            say_stop_alone(self, CuedAct(act), via)


def _without_names(act: Act) -> Act:
    """What is left of an act once its road is known. A ramp and an exit's number stay."""
    number = act.sign and act.sign.exit_number
    return act._replace(
        road=Road(kind=act.road.kind) if act.type not in _AT_A_POINT else Road(),
        toward=None,
        sign=Sign(number) if number else None,
        side_road=False,
    )


def _within(detail: _Detail, act: Act) -> Act:
    if detail is _Detail.CUES or act.sign is None:
        return act
    return act._replace(
        sign=replace(act.sign, destinations=act.sign.destinations[: detail is _Detail.NAMES])
    )


def _cued(act: Act, mention: Mention, warning: Cue | None) -> CuedAct:
    if mention.nth:
        return CuedAct(act, action=Cue(CueKind.ACTION, Feature.TURNING, count=mention.nth))
    if warning is None or (warning.what is Feature.LOOK_ALIKE and not act.road.name):
        return CuedAct(act)
    return CuedAct(act, warnings=(warning,))

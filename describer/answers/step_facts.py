"""The facts of a route's steps: what each does, leads onto and passes, and their order."""

from __future__ import annotations

from itertools import pairwise

from describer import words
from describer.answers.measures import joined
from describer.answers.steps import Step, is_named, is_turn, steps
from describer.answers.survey import Survey
from describer.answers.things import Things
from describer.knowledge.base import UNKNOWN
from describer.planning.queries import PRIOR
from describer.tour import (
    Act,
    ActType,
    Cue,
    CueKind,
    Direction,
    Feature,
    RoadKind,
    RoadSpan,
    Tour,
)
from talker.discourse import Constituent

# The domain's class for each type of act, where its direction makes no difference.
_CLASSES = {ActType.EXIT: "leaving", ActType.CROSS: "traverse", ActType.DISMOUNT: "dismount"}
_CLASSES |= dict.fromkeys((ActType.STEPS, ActType.ELEVATOR), "climb")
_CLASSES |= {
    ActType(name): name for name in ("start", "stop", "fork", "merge", "rotary", "u-turn", "ferry")
}
_DEGREES = {"slight": "bear", "sharp": "sharp"}
_SIGHTS = {
    Feature.TRAFFIC_LIGHT: ("light", "light"),
    Feature.STOP_SIGN: ("sign", "stop sign"),
    Feature.END_OF_ROAD: ("dead-end", "end of the road"),
}
_UNNAMED = {RoadKind.SERVICE: "a service road", RoadKind.FERRY: "the ferry"} | {
    kind: f"the {kind}"
    for kind in (
        RoadKind.PATH,
        RoadKind.SIDEWALK,
        RoadKind.CYCLE_TRACK,
        RoadKind.STEPS,
        RoadKind.SQUARE,
    )
}
_SIDES = (Direction.LEFT, Direction.RIGHT)


class StepFacts:
    """Adds them to `things`. Each list has an entry for each step."""

    def __init__(self, tour: Tour, survey: Survey | None, things: Things) -> None:
        self._survey, self._locale, self._things = survey, tour.locale, things
        self._add, self._named, self._proper = things.add, things.named, things.proper
        self.steps = steps(tour)
        self.ids = ["start", *(f"step {index}" for index in range(1, len(self.steps)))]
        self.roads = [self._road_of(index) for index in range(len(self.steps))]
        # What each step can be called: the road that it joins, its exit or place, and itself.
        self.aliases: list[tuple[str, ...]] = []
        for index, step in enumerate(self.steps):
            self._add_step(index, step)
        self._add_order()
        for span in tour.road_spans:
            self._add_in_passing(span)

    def _road_of(self, index: int) -> str:
        step = self.steps[index]
        if is_named(step.road) and (thing := self._things.road(step.road)):
            return thing
        if step.road.kind is not RoadKind.RAMP:
            said = joined(_UNNAMED.get(step.road.kind, "an unnamed road"))
        elif ahead := self._road_ahead(index):
            said = joined("the ramp to", self._things.said[ahead])
        else:
            said = joined("the ramp")
        return self._named("unnamed", said, f"unnamed {index}")

    def _road_ahead(self, index: int) -> str | None:
        """The road at the end of the ramps."""
        for step in self.steps[index:]:
            if is_named(step.road):
                return self._things.road(step.road)
            if step.road.kind is not RoadKind.RAMP:
                break
        return None

    def _is_stop(self, index: int) -> bool:
        act = self.steps[index].act
        return act is not None and act.type is ActType.STOP

    def _joins(self, index: int) -> bool:
        """Whether the step leads onto a road other than the one before."""
        before = (self.roads[at] for at in reversed(range(index)) if not self._is_stop(at))
        return not self._is_stop(index) and next(before, None) != self.roads[index]

    def _add_step(self, index: int, step: Step) -> None:
        event, road, act = self.ids[index], self.roads[index], step.act
        self._add(event, isa=_classes(step))
        aliases = [road] if self._joins(index) else []
        if index and not (act and act.type is ActType.START):
            before = self.steps[index - 1].totals["length"]
            gap = self._things.amount("length", step.totals["length"] - before)
            self._add(event, gap=gap, **{"from": self.roads[index - 1]})
        if act is None:
            self._add(event, direction="straight", onto=road, **{"for": road})
        elif act.type is ActType.STOP:
            aliases = [self._add_arrival(index, act)]
        else:
            aliases += self._add_maneuver(index, act)
        if act and index:
            self._add_sights(index, act)
            aliases += [
                thing for thing in self._things.attributes[event].get("at", ()) if thing != event
            ]
        self._things.said.setdefault(event, self._step_name(index, step))
        self.aliases.append((*aliases, event))
        self._add(event, topic=self.aliases[-1])

    def _step_name(self, index: int, step: Step) -> Constituent:
        road = self._things.said[self.roads[index]]
        if step.act and is_turn(step.act):
            return joined("the turn onto", road)
        if step.act and step.act.type in (ActType.START, ActType.STOP):
            at_end = index in (0, len(self.steps) - 1)
            return joined("the end" if index else "the start") if at_end else joined("your stop")
        return joined("the start of" if self._joins(index) else "the junction on", road)

    def _add_maneuver(self, index: int, act: Act) -> list[str]:
        event, road = self.ids[index], self.roads[index]
        heading = None if act.heading is None else words.compass(act.heading).written
        toward = [*self._signposts(act), *filter(None, [self._road_ahead(index)])]
        self._add(event, onto=road, heading=heading, toward=toward, **{"for": [road, *toward]})
        if act.type is ActType.START:
            self._add(event, direction=heading)
            place = act.place and words.place(act.place, self._locale.country)
            is_own = index == 0 and place and place.referent and place.referent.kind == "place"
            return [self._proper("place", place)] if place and is_own else []
        side = act.direction.side if act.direction else None
        self._add(event, direction="around" if act.type is ActType.U_TURN else side)
        self._add(event, lanes=self._lanes(act), means=self._means(act))
        aliases = list(filter(None, [self._exit(event, act)]))
        if side in _SIDES and act.type not in (ActType.ROTARY, ActType.MERGE, ActType.U_TURN):
            subjects = [*aliases, event]
            self._add(f"side of {event}", isa="position", subject=subjects, direction=side)
        return aliases

    def _means(self, act: Act) -> str | None:
        """The street that a walker crosses, or the steps or the elevator."""
        if act.type is ActType.CROSS:
            road = act.walk.crossings[0].road if act.walk and act.walk.crossings else None
            said = road and words.road(road, self._locale.country)
            return self._named("words", said or joined("the street"))
        is_means = act.type in (ActType.STEPS, ActType.ELEVATOR)
        return self._named("words", joined("the", act.type)) if is_means else None

    def _signposts(self, act: Act) -> list[str]:
        posted = (*act.sign.destinations, *act.sign.refs) if act.sign else ()
        said = [(text, words.destination(text, self._locale.country)) for text in posted]
        return [self._proper("road", name, text) for text, name in said if name]

    def _lanes(self, act: Act) -> str:
        if act.lanes is None:
            return UNKNOWN
        side = "middle" if act.lanes.side is Direction.STRAIGHT else act.lanes.side.side.value
        count = words.number(act.lanes.count) if act.lanes.count > 1 else None
        return self._named("lanes", joined("the", side, count, "lanes" if count else "lane"))

    def _exit(self, event: str, act: Act) -> str | None:
        thing = f"exit at {event}"
        if act.type is ActType.ROTARY:
            self._name_rotary(event, act)
            self._add(event, at=event)
            if act.exit is None:
                return None
            self._named("way-out", joined("the", words.ordinal(act.exit), "exit"), thing)
            self._add(thing, nth=str(act.exit), figure=str(act.exit))
        elif act.type is ActType.EXIT:
            label = act.sign and act.sign.exit_number and words.exit_number(act.sign.exit_number)
            self._named("way-out", joined("exit", label) if label else joined("the exit"), thing)
            self._things.said[event] = self._things.said[thing]
            if label:
                figure = "".join(filter(str.isalnum, label.written.lower()))
                self._add(thing, figure=[figure, figure.rstrip("abcdefghijklmnopqrstuvwxyz")])
        else:
            return None
        self._add(event, exit=thing)
        return thing

    def _name_rotary(self, event: str, act: Act) -> None:
        """By its own name, or else by its place among the route's roundabouts."""
        totals, every = self.steps[self.ids.index(event)].totals, self.steps[-1].totals
        count, total = round(totals["rotaries"]), round(every["rotaries"])
        self._add(event, round=[str(count), *(["last"] if count == total else [])])
        # Many bear only the name or number of a road that runs through them.
        names = {road.name for road in (act.road, act.approach) if road} | {None}
        is_own = act.rotary and act.rotary.name not in names
        own = words.road(act.rotary, self._locale.country) if act.rotary and is_own else None
        noun = "rotary" if self._locale.says_rotary else "roundabout"
        ordinal = words.ordinal(count) if total > 1 else None
        self._things.said[event] = own or joined("the", ordinal, noun)
        if own:
            self._things.names.add(event, own.written)

    def _add_arrival(self, index: int, act: Act) -> str:
        event, last = self.ids[index], index == len(self.steps) - 1
        said = act.place and words.place(act.place, self._locale.country)
        if said and said.referent and said.referent.kind == "place" and act.place:
            place = self._proper("place", said)
            # "The library" is this one, and not just any on the way.
            last_word = said.written.split()[-1].lower()
            if last and self._survey and self._survey.kind_called([last_word]):
                self._things.names.add(place, f"the {last_word}")
            if act.place.house_number and act.place.street:
                self._things.names.add(place, f"{act.place.house_number} {act.place.street}")
        else:
            place = self._named("place", joined("your destination" if last else "your stop"))
        self._add(place, isa="goal" if last else None)
        self._add(event, place=place, **{"for": place})
        side = act.direction.side if act.direction else UNKNOWN
        side = "ahead" if side is Direction.STRAIGHT else side
        self._add(f"side of {event}", isa="arrival", subject=place, direction=side, topic=place)
        self._add(f"side of {event}", on=self.roads[index])
        return place

    def _add_sights(self, index: int, act: Act) -> None:
        for cue in act.cues:
            if cue.kind is CueKind.FAILURE or cue.what is Feature.NAME_CHANGE:
                continue
            if cue.what in _SIGHTS:
                if cue.kind is CueKind.ACTION and cue.relation == "at":
                    self._add(self.ids[index], at=self._signal(index, cue))
            elif thing := self._landmark(cue):
                passed = self._add(f"passing {thing}", isa="passing", object=thing, topic=thing)
                self._add(passed, on=self._road_at(index, self._position(index, cue)))
                if cue.landmark:
                    self._add_distance_to(thing, self._position(index, cue))
                if cue.side in _SIDES:
                    self._add(f"side of {thing}", isa="position", subject=thing, direction=cue.side)
                if cue.kind is CueKind.ACTION and cue.landmark and cue.relation == "at":
                    self._add(self.ids[index], at=thing)

    def _signal(self, index: int, cue: Cue) -> str:
        kind, noun = _SIGHTS[cue.what]
        count = cue.count if cue.count and cue.count > 1 else None
        said = joined("the", words.ordinal(count) if count else None, noun)
        thing = self._named(kind, said, f"{kind} {index}")
        return self._add(thing, nth=str(cue.count) if cue.count else None)

    def _landmark(self, cue: Cue) -> str | None:
        said = cue.landmark and words.name(cue.landmark, self._locale.country)
        return self._proper("landmark", said) if said else self._things.road(cue.road)

    def _position(self, index: int, cue: Cue) -> float:
        """How far from the start a cue of this step is."""
        before = next(step for step in reversed(self.steps[:index]) if step.act)
        return before.totals["length"] + cue.distance_m

    def _road_at(self, index: int, position: float) -> str:
        reached = (
            at for at in reversed(range(index)) if self.steps[at].totals["length"] <= position
        )
        return self.roads[next(reached, 0)]

    def _add_distance_to(self, thing: str, position: float) -> None:
        self._add(
            f"way to {thing}",
            isa="sighting",
            to=thing,
            length=self._things.amount("length", position),
        )

    def _add_in_passing(self, span: RoadSpan) -> None:
        """A road that is driven, but too briefly to be a step."""
        if (road := self._things.road(span.road)) and road not in self.roads:
            length = self._things.amount("length", span.to_m - span.from_m)
            self._add(f"span on {road}", isa="leg", on=road, length=length, topic=road)
            self._add_distance_to(road, span.from_m)

    def runs(self) -> list[tuple[int, int]]:
        """The steps at which each span on one road begins and ends."""
        joins = [index for index in range(len(self.steps)) if self._joins(index)]
        return list(pairwise([*joins, len(self.steps) - 1])) if joins else []

    def _add_order(self) -> None:
        ids, roads, runs = self.ids, self.roads, self.runs()
        for begin, end in runs:
            self._add(ids[end], after=roads[begin])
            if not self._is_stop(end):
                self._add(ids[begin], before=roads[end])
        for earlier, later in pairwise(range(len(ids))):
            own = [alias for alias in self.aliases[earlier] if alias != roads[earlier]]
            self._add(ids[later], after=own)
            own = [alias for alias in self.aliases[later] if alias != roads[later]]
            self._add(ids[earlier], before=own)
        turns = [ids[at] for at, step in enumerate(self.steps) if step.act and is_turn(step.act)]
        for row in (turns, [roads[begin] for begin, _ in runs]):
            for count, thing in enumerate(row, 1):
                self._add(thing, nth=[str(count), *(["last"] if count == len(row) else [])])
        self._add(ids[0], **{PRIOR: "yes"})


def _classes(step: Step) -> list[str]:
    act = step.act
    if act is None:
        return ["onward"]
    if act.type in _CLASSES and not (act.type is ActType.ROTARY and act.exit is None):
        classes = [_CLASSES[act.type]]
    elif act.type is ActType.ROTARY:
        classes = ["turn", "rotary"]
    elif act.direction in (None, Direction.STRAIGHT):
        classes = ["onward", "move"]
    else:
        classes = [_DEGREES.get(str(act.direction).split()[0], "turn")]
    is_ramp = step.road.kind is RoadKind.RAMP and not is_named(step.road)
    return (
        [*classes, "ramp"] if is_ramp and act.type not in (ActType.STOP, ActType.START) else classes
    )

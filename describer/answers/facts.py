"""The route domain's facts, drawn from a tour. `domains/route.toml` has the words for them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from rapidfuzz.distance import OSA

from describer.answers import course
from describer.answers.measures import MEASURES
from describer.answers.names import CALLED
from describer.answers.step_facts import StepFacts
from describer.answers.surroundings import KIND, Surroundings
from describer.answers.survey import Survey
from describer.answers.things import Things
from describer.grammar.lexicon import Span
from describer.grammar.meaning import ISA, Term, Triple
from describer.grammar.tokens import plain
from describer.knowledge.base import UNKNOWN, Knowledge
from describer.knowledge.domain import Domain
from describer.tour import (
    ActType,
    Tour,
)
from describer.words.abbreviations import word_set

# The heading under way is that of this much road.
_AHEAD_M = 100.0
# Shorter words than this are too often other words when one letter differs.
_LONG = 6
_SPELLED = word_set("bridge bridges destination highway roundabout roundabouts tunnel tunnels")
# Where the route has none of these, the domain has a reply: lights may only not be mapped.
_LACKED = ("lights", "signs", "rotaries")


class RouteFacts:
    """The steps' facts, and the stretches and surroundings that each question needs."""

    def __init__(self, tour: Tour, domain: Domain, survey: Survey | None = None) -> None:
        self._tour, self._domain, self._survey = tour, domain, survey
        things = self._things = Things(tour.locale, domain)
        self._add = things.add
        route = StepFacts(tour, survey, things)
        self._steps, self._ids, self._roads = route.steps, route.ids, route.roads
        self._aliases, self._runs = route.aliases, route.runs()
        self._surroundings = Surroundings(tour, survey, things)
        self._gathered: set[Term] = set()
        self._here: str | None = None
        self._last_named: set[str] = set()

    def respelled(self, question: str) -> str:
        """With slips of one letter mended ("tunels"), and "Elm's" as "Elm is"."""
        lexicon = self._domain.lexicon
        rare = set(self._rare_words(lexicon.words(question)))
        if rare and self._survey:
            rare -= {word for p in self._survey.nearby() for word in lexicon.words(p.name or "")}
        known = self._things.names.words() | _SPELLED

        def mended(typed: re.Match[str]) -> str:
            word, stem = plain(typed[0]), plain(typed[1])
            if word not in rare:
                return typed[0]
            if stem != word and (stem in known or self._domain.knows(stem)):
                return f"{typed[1]} is"
            near = [w for w in known if w[0] == word[0] and OSA.distance(w, word) == 1]
            return near[0] if len(word) >= _LONG and len(near) == 1 else typed[0]

        return re.sub(r"([^\W\d_]+)(?:['’]s\b)?", mended, question) if rare else question

    def knowledge(self, questions: Sequence[str], act: int | None = None) -> Knowledge:
        """The facts that these questions may need. `act` is where the driver is, if known."""
        named: list[set[str]] = []
        for question in questions:
            typed = self._domain.lexicon.words(question)
            rare = self._rare_words(typed)
            self._surroundings.add_places_named(typed, rare)
            if rare:
                # It may name a street that is only reached by going too far.
                self.gather([Triple(ISA, 0, "overshoot")])
            named.append(set())
            for _, _, form, things in self._things.names.find(typed):
                named[-1] |= things
                for thing in things:
                    self._add(thing, **{CALLED: form})
        self._place_among_steps()
        self._add_stretches(set().union(*named))
        self._last_named = named[-1]
        index = [index for index, step in enumerate(self._steps) if step.act][act or 0]
        self._add("here", isa="whereabouts", on=self._roads[index], topic=self._roads[index])
        if act is not None:
            self._here = self._roads[index]
            self._stretch("remainder", index, len(self._steps) - 1)
        course.add_mode(self._things, self._tour.travel, self._domain.lexicon.words(questions[-1]))
        return self._things.knowledge()

    def spans(self, words: Sequence[str]) -> list[Span]:
        """Entries for the names, numbers and kinds of place in a question."""
        return [*self._things.names.spans(words), *self._surroundings.kinds_in(words)]

    def gather(self, meaning: Sequence[Triple]) -> Knowledge:
        """The facts so far, and those that are worked out only once a question is about them."""
        tour, survey, things = self._tour, self._survey, self._things
        kinds = {value for attribute, _, value, _ in meaning if attribute in (ISA, KIND)}
        for attribute, _, value, _ in meaning:
            if attribute not in (ISA, KIND) or value in self._gathered:
                continue
            self._gathered.add(value)
            if attribute == KIND:
                self._surroundings.add_kind(str(value).replace("-", " "))
                self._place_among_steps()
            elif value in ("less-duration", "less-length"):
                course.add_better_way(tour, survey, things, str(value).removeprefix("less-"))
            elif value == "alternative":
                course.add_other_way(tour, survey, things)
            elif value == "limit":
                course.add_limits(tour, survey, things, self._surroundings.extents, self._here)
            elif value == "bearing":
                self._add_headings()
            elif value == "overshoot":
                self._add_overshoots()
            elif value == "sidewalk":
                pairs = zip(self._roads, self._steps, strict=True)
                course.add_sidewalks(things, [(road, s.act) for road, s in pairs if s.act])
            elif value == "control":
                course.add_controls(survey, things, self._positions(kinds))
        if any(triple.attribute in ("after", "before", "relation") for triple in meaning):
            course.add_order(things, self._positions(kinds), self._surroundings.passings)
        return things.knowledge()

    def _rare_words(self, typed: Sequence[str]) -> list[str]:
        """Those that neither the domain nor the route's own names account for."""
        known = {at for start, end, _ in self.spans(typed) for at in range(start, end)}
        return [w for at, w in enumerate(typed) if at not in known and not self._domain.knows(w)]

    def _place_among_steps(self) -> None:
        """What is done next after each thing on the way, and last before it."""
        acts = [
            (step.totals["length"], id_)
            for step, id_ in zip(self._steps, self._ids, strict=True)
            if step.act
        ]
        said = self._things.said
        destination = said[self._aliases[-1][0]].written
        for thing, (from_m, to_m) in self._surroundings.extents.items():
            if thing not in self._roads and said[thing].written != destination:
                self._add(
                    next((id_ for at_m, id_ in acts if at_m > to_m - 1), acts[-1][1]), after=thing
                )
                self._add(
                    next((id_ for at_m, id_ in acts[::-1] if at_m < from_m + 1), acts[0][1]),
                    before=thing,
                )

    def _add_headings(self) -> None:
        """Each road's from end to end, and the whole trip's."""
        survey, at_m = self._survey, [step.totals["length"] for step in self._steps]
        for begin, end in self._runs:
            act, road = self._steps[begin].act, self._roads[begin]
            bearing = survey.bearing(at_m[begin], at_m[end]) if survey else act and act.heading
            if bearing is not None:
                fact = self._add(f"bearing {begin}", isa="bearing", on=road)
                course.add_heading(self._things, fact, bearing)
                if survey and course.winds(survey, at_m[begin], at_m[end]):
                    self._add(fact, partial="yes")
        if survey and self._here:
            here = self._add("bearing here", isa="bearing-here", on=self._here)
            course.add_heading(self._things, here, survey.bearing(0, min(at_m[1], _AHEAD_M) or 1))
        if survey:
            overall = self._add("overall bearing", isa="overall")
            course.add_heading(self._things, overall, survey.bearing(0, at_m[-1]))

    def _add_overshoots(self) -> None:
        """With no turn named, the question is about the next one under way, or else the last."""
        facts = [
            self._add(
                course.add_overshoot(
                    self._things, self._aliases[index], act, self._survey, step.totals["length"]
                ),
                on=self._roads[index - 1],
            )
            for index, step in enumerate(self._steps)
            if (act := step.act) and act.type is not ActType.START
        ]
        self._add(facts[0 if self._here else -1], usual="yes")

    def _stretch(self, kind: str, begin: int, end: int) -> str:
        first, last = self._steps[begin].totals, self._steps[end].totals
        attributes = {ISA: (kind,), "to": self._aliases[end]}
        if kind != "leadup":
            attributes["from"] = self._aliases[begin]
        for measure in MEASURES:
            if measure in _LACKED and self._steps[-1].totals.get(measure) == 0:
                continue
            known = measure in first and measure in last
            value = (
                self._things.amount(measure, last[measure] - first[measure]) if known else UNKNOWN
            )
            attributes[measure] = (value,)
        thing = f"{kind} {begin} {end}"
        self._things.attributes[thing] = {
            **attributes,
            "topic": self._aliases[begin if kind == "leg" else end],
        }
        return thing

    def _add_stretches(self, named: set[str]) -> None:
        """Of all pairs of steps, only neighbours and those with an end that was named."""
        last = len(self._steps) - 1
        self._stretch("trip", 0, last)
        for begin, end in self._runs:
            self._add(self._stretch("leg", begin, end), on=self._roads[begin])
        for index in range(1, last):
            self._stretch("leadup", 0, index)
            self._stretch("rest", index, last)
        wanted = {at for at, aliases in enumerate(self._aliases) if not named.isdisjoint(aliases)}
        for begin in range(last):
            for end in range(begin + 1, last):
                if end == begin + 1 or begin in wanted or end in wanted:
                    self._stretch("span", begin, end)

    def _positions(self, kinds: set[Term]) -> list[tuple[float, str]]:
        """Where the route meets what the last question names, and the first of each of `kinds`."""
        named = [
            (step.totals["length"], alias)
            for step, aliases in zip(self._steps, self._aliases, strict=True)
            for alias in aliases
            if alias in self._last_named
        ]
        for thing, (at_m, _) in self._surroundings.extents.items():
            own = self._things.attributes[thing]
            is_meant = thing in self._last_named or kinds & {*own[ISA], *own.get(KIND, ())}
            named += [(at_m, thing)] if is_meant and thing not in self._roads else []
        return named

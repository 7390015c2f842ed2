"""The content planner: which facts a hearer should be told, in what order and in what groups."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from describer.knowledge.base import Knowledge
from describer.knowledge.domain import Interest
from describer.planning.sentences import SUBJECT

OBJECT = "object"
_CLAUSES_IN_A_SENTENCE = 3


@dataclass(frozen=True, slots=True)
class Clause:
    # Facts of one class, which differ in their objects.
    facts: tuple[str, ...]
    # Joined to the clause before it by contrast, not by conjunction.
    but: bool = False
    # The like facts about the other things of a comparison, said or not.
    parallels: tuple[str, ...] = ()
    # An amount that is small, where small is good.
    only: bool = False
    # The same has just been said of another thing.
    also: bool = False


@dataclass(frozen=True, slots=True)
class Sentence:
    theme: str
    # None at all: the sentence says what the thing is.
    clauses: tuple[Clause, ...] = ()


def plan_description(
    thing: str, interests: Sequence[Interest], knowledge: Knowledge
) -> list[Sentence]:
    """The facts that interest the hearer, most interesting first, with contrasts together."""
    groups: list[list[Clause]] = []
    for interest in interests:
        by_class: dict[str, list[str]] = {}
        for fact in _facts(thing, interest, knowledge):
            by_class.setdefault(knowledge.lineage(fact)[0], []).append(fact)
        # Unlike classes under one interest are alternatives: praised by one, reviled by another.
        clauses = [Clause(tuple(f), but=index == 1) for index, f in enumerate(by_class.values())]
        if len(clauses) == 1 and groups and _has_room(groups[-1]):
            groups[-1] += clauses
        elif clauses:
            groups.append(clauses)
    return [Sentence(thing, tuple(clauses)) for clauses in groups]


def plan_comparison(
    things: Sequence[str], interests: Sequence[Interest], knowledge: Knowledge
) -> list[list[Sentence]]:
    """Paragraphs: the things from best to worst with their merits, then what else tells them apart.

    Every thing must have one fact for each interest that `wants` more or less.
    """
    scales = [_Scale(things, interest, knowledge) for interest in interests if interest.wants]
    paragraphs = []
    if scales:
        main, *others = scales
        things = sorted(things, key=lambda thing: [scale.cost(thing) for scale in scales])
        paragraphs.append(
            [_with_merits(thing, things, main, others) for thing in things],
        )
    for interest in interests:
        if not interest.wants:
            facts = {thing: tuple(_facts(thing, interest, knowledge)) for thing in things}
            every = tuple(fact for own in facts.values() for fact in own)
            paragraphs.append(
                [
                    Sentence(thing, (Clause(own, parallels=every),))
                    for thing, own in facts.items()
                    if own
                ]
            )
    return [paragraph for paragraph in paragraphs if paragraph]


class _Scale:
    """The things under comparison, on one measure."""

    def __init__(self, things: Sequence[str], interest: Interest, knowledge: Knowledge) -> None:
        self._less = interest.wants == "less"
        self._knowledge = knowledge
        self._facts = {}
        for thing in things:
            if not (facts := list(_facts(thing, Interest(interest.about), knowledge))):
                raise ValueError(f"{thing} has no fact of the class {interest.about} to compare")
            self._facts[thing] = facts[0]

    def cost(self, thing: str) -> float:
        amount = _amount(self._facts[thing], self._knowledge)
        return amount if self._less else -amount

    def is_tied(self, one: str, other: str) -> bool:
        """Amounts that would be spoken alike are no reason to choose."""
        objects = [self._knowledge.value(self._facts[thing], OBJECT) for thing in (one, other)]
        first, second = (self._knowledge.names.get(thing or "") for thing in objects)
        return self.cost(one) == self.cost(other) or (first is not None and first == second)

    def favors(self, one: str, other: str) -> bool:
        return self.cost(one) < self.cost(other) and not self.is_tied(one, other)

    def clause(self, thing: str, *, merit: bool = False) -> Clause:
        only = merit and self._less and self.cost(thing) > 0
        return Clause((self._facts[thing],), parallels=tuple(self._facts.values()), only=only)


def _with_merits(thing: str, ranked: Sequence[str], main: _Scale, others: list[_Scale]) -> Sentence:
    """The main measure, and where the thing beats the best, or the best its nearest equal."""
    place = ranked.index(thing)
    rival = ranked[0] if place else ranked[1]
    behind = main.favors(rival, thing)
    merits = [scale.clause(thing, merit=True) for scale in others if scale.favors(thing, rival)]
    if main.favors(thing, rival):
        merits = []
    elif merits and behind:
        merits[0] = replace(merits[0], but=True)
    also = place > 0 and main.is_tied(thing, ranked[place - 1])
    clauses = (replace(main.clause(thing), also=also), *merits)
    return Sentence(thing, clauses[:_CLAUSES_IN_A_SENTENCE])


def _facts(thing: str, interest: Interest, knowledge: Knowledge) -> Iterator[str]:
    for fact in knowledge.things:
        if (
            thing in knowledge.values(fact, SUBJECT)
            and interest.about in knowledge.lineage(fact)
            and interest.at_least <= _amount(fact, knowledge) <= interest.at_most
        ):
            yield fact


def _amount(fact: str, knowledge: Knowledge) -> float:
    return knowledge.number(knowledge.value(fact, OBJECT) or fact, "amount")


def _has_room(clauses: list[Clause]) -> bool:
    return len(clauses) < _CLAUSES_IN_A_SENTENCE and not any(clause.but for clause in clauses)

"""What a trip under way gives its user: progress, prompts and answers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from describer.messages import Mention, Message, PromptKind
from directions.live.course import Course
from directions.live.prompts import Utterance, forecast, say
from directions.live.schedule import Told
from directions.live.step import Outcome, State, schedule_at
from directions.narration import LexiconPath, Narration, make_speaker
from directions.route import answer

if TYPE_CHECKING:
    from talker import Speaker

# Makes a speaker from a voice, `plain`, a rate and a lexicon's path.
SpeakerSource = Callable[[str, bool, float, LexiconPath], "Speaker"]


class Prompt(Narration):
    """Something to say at once. `acts` are the indices, in the route, of the acts that it tells."""

    def __init__(self, said: Utterance, speaker: SpeakerSource = make_speaker) -> None:
        super().__init__(said.discourse)
        self.kind = str(said.kind)
        self.acts = list(said.acts)
        self.duration_s = round(said.duration_s, 1)
        self._speaker_source = speaker

    def to_dict(self) -> dict[str, Any]:
        own = {"kind": self.kind, "acts": list(self.acts), "duration_s": self.duration_s}
        return own | super().to_dict()

    def _speaker(self, voice: str, plain: bool, rate: float, lexicon: LexiconPath) -> Speaker:
        return self._speaker_source(voice, plain, rate, lexicon)


@dataclass(frozen=True, slots=True)
class Progress:
    """What `Guide.update` returns. Distances run along the route."""

    # on-route, off-route or arrived
    status: str
    # True on the one update that changed the guide's route.
    rerouted: bool
    remaining_m: float
    remaining_s: float
    next_act: int
    to_next_m: float
    prompts: list[Prompt]

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "rerouted": self.rerouted,
            "remaining_m": self.remaining_m,
            "remaining_s": self.remaining_s,
            "next_act": self.next_act,
            "to_next_m": self.to_next_m,
            "prompts": [prompt.to_dict() for prompt in self.prompts],
        }


def progress_of(outcome: Outcome, speaker: SpeakerSource = make_speaker) -> Progress:
    state, course, said, rerouted = outcome
    along_m, index = _place(state, course)
    astray = state.match is not None and state.match.off_route
    return Progress(
        "arrived" if state.arrived else "off-route" if astray else "on-route",
        rerouted,
        round(course.length_m - along_m, 1),
        round(course.remaining_s(along_m), 1),
        index,
        round(max(course.act_m[index] - along_m, 0.0), 1),
        [Prompt(said, speaker)] if said else [],
    )


def _place(state: State, course: Course) -> tuple[float, int]:
    """How far the trip has come, and its next act."""
    if state.arrived:
        return course.length_m, len(course.acts) - 1
    along_m = state.match.reached_m if state.match else 0.0
    return along_m, course.next_act(along_m)


def ask(state: State, course: Course, question: str, context: Sequence[str] = ()) -> Narration:
    """Answer a question about what is left of the route."""
    along_m = _place(state, course)[0]
    return answer(
        course.rest(along_m),
        question,
        context,
        survey=course.route.survey,
        after_m=along_m,
        last_said=repeat(state, course).discourse,
    )


def repeat(state: State, course: Course) -> Utterance:
    """The next act from where the hearer is, with nothing taken as known."""
    (along_m, index), match = _place(state, course), state.match
    if state.arrived or len(course.acts) == 1:
        message = Message(PromptKind.ARRIVE, (Mention(index),))
    elif match is None:
        message = Message(PromptKind.DEPART, start=course.acts[0])
    elif match.off_route:
        message = Message(PromptKind.CORRECT, start=course.start_at(along_m, index), joining=True)
    else:
        message = schedule_at(course, Told(True), match).afresh(index)
    return say(course, Told(), message, 0.0)[1]


def upcoming(
    state: State, course: Course, speed_factor: float = 1.0
) -> Iterator[tuple[float, Utterance]]:
    """The prompts that will come, each with its place, if the hearer keeps to the route.

    The speed is the measured one as far as the next act, and after that the map's.
    """
    match = state.match
    if state.arrived or (match and match.off_route):
        return iter(())
    along_m, time_s = (match.along_m, match.latest_s) if match else (0.0, 0.0)
    moving = match is not None and match.speed_mps >= course.timing.slowest_mps
    until_m = course.act_m[course.next_act(along_m)]

    def speed_mps(at_m: float) -> float:
        measured = match.speed_mps if match and moving and at_m <= until_m else None
        return speed_factor * (measured or course.usual_mps(course.next_act(at_m)))

    return forecast(course, state.told, along_m, time_s, speed_mps)

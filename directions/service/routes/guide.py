"""Live guidance: a fix and a state come in, and prompts and a new state go out."""

from itertools import islice
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from describer import instruction
from describer.answers import MAX_CONTEXT, MAX_QUESTION_CHARS
from describer.messages import PromptKind
from directions.live import progress
from directions.live.course import Course
from directions.live.fix import Fix as ReceivedFix
from directions.live.fix import checked
from directions.live.prompts import Utterance
from directions.live.step import Outcome, State, first_state, step
from directions.narration import Narration
from directions.navigator import MAX_VIA_POINTS
from directions.places.finder import MAX_LINK_CHARACTERS, MAX_PLACE_CHARACTERS
from directions.places.place import Place
from directions.routing.alternatives import MAX_ROUTES
from directions.routing.snapping import Waypoint
from directions.service.audio.clips import Clip, Prosody
from directions.service.responses import JSONResponse
from directions.service.routes import models
from directions.service.routes.trips import Encoding, Mode, locate, with_audio
from directions.service.worker import ThisWorker, Worker

router = APIRouter(prefix="/v1")

_PROMPTS_AHEAD = 6
# Only the first of them have their sound made before it is asked for.
_RENDERED_AHEAD = 2
_MAX_STATE_CHARACTERS = 32_000

PlaceText = Annotated[str, Field(max_length=MAX_LINK_CHARACTERS)]


class Fix(BaseModel, allow_inf_nan=False):
    lat: float = Field(ge=-90, le=90, examples=[42.3828])
    lon: float = Field(ge=-180, le=180, examples=[-72.3158])
    time_s: float = Field(description="Seconds, on any clock that runs forward", examples=[0])
    speed_mps: float | None = None
    heading: float | None = Field(None, description="Degrees clockwise from north")
    accuracy_m: float | None = None


class GuideRequest(BaseModel, allow_inf_nan=False):
    to: PlaceText = Field(examples=["Seven Gulls Inn"])
    fix: Fix
    state: str | None = Field(
        None,
        max_length=_MAX_STATE_CHARACTERS,
        description="From the last answer. Null at first, when the route's options are read",
        examples=[None],
    )
    origin: PlaceText | None = Field(None, alias="from", description="Default: the first fix")
    via: list[PlaceText] = Field([], max_length=MAX_VIA_POINTS)
    avoid: list[PlaceText] | PlaceText = Field([], max_length=MAX_PLACE_CHARACTERS)
    mode: Mode = "car"
    units: Literal["imperial", "metric"] | None = None
    depart: str | None = Field(None, max_length=40)
    choice: int = Field(1, ge=1, le=MAX_ROUTES)
    rate: float = Field(1.0, ge=0.5, le=2)
    plain: bool = False
    encoding: Encoding = "wav"
    repeat: bool = Field(False, description="Give the next act afresh, as `answer`")
    question: str | None = Field(None, max_length=MAX_QUESTION_CHARS)
    context: list[str] = Field(
        [], max_length=MAX_CONTEXT, description="Earlier questions, oldest first"
    )


class Prompt(models.Narration):
    kind: PromptKind
    acts: list[int]
    duration_s: float


class LikelyPrompt(BaseModel):
    kind: PromptKind
    acts: list[int]
    text: str
    duration_s: float
    audio_url: str | None
    location: models.Position
    remaining_m: float = Field(description="It is due when so much of the route is left")


class GuidedAct(models.Act):
    instruction: str = Field(description="For a display: true from anywhere before the act")
    within_m: float = Field(description="How much of distance_m is in its roundabout or crossing")


class GuidedRoute(models.Route):
    acts: list[GuidedAct]  # type: ignore[assignment]


class Progress(BaseModel):
    status: Literal["on-route", "off-route", "arrived"]
    rerouted: bool
    remaining_m: float
    remaining_s: float
    next_act: int
    to_next_m: float
    prompts: list[Prompt] = Field(description="To be spoken at once")
    ahead: list[LikelyPrompt] = Field(description="To be fetched now, and played if offline")
    state: str
    route: GuidedRoute | None = Field(None, description="Only when it is new")
    answer: models.Narration | None = Field(None, description="To `question` or `repeat`")


@router.post("/guide", response_model=Progress, responses=models.problems(400, 404, 409, 413))
async def guide(worker: ThisWorker, asked: GuideRequest) -> Response:
    """The next step of a trip under way. Positions are neither kept nor logged."""
    result, clips = await worker.run_live(lambda: _take_fix(worker, asked))
    for in_s, clip in clips:
        worker.synthesis.make_ahead(clip, in_s)
    return JSONResponse(result)


def _take_fix(
    worker: Worker, asked: GuideRequest
) -> tuple[dict[str, Any], list[tuple[float, Clip]]]:
    """The answer, and the sounds that will be asked for, each in about so many seconds."""
    fix = checked(ReceivedFix(**asked.fix.model_dump()))
    state, course = _state_before(worker, asked)
    outcome = step(worker.planner, state, course, fix)
    state, course = outcome.state, outcome.course
    prosody = Prosody(asked.plain, state.itinerary.rate)
    result = progress.progress_of(outcome).to_dict()
    clips = []
    if outcome.said:
        clips.append((0.0, Clip(outcome.said.score, prosody, live=True)))
        result["prompts"][0]["audio_url"] = worker.audio_url(clips[0][1], asked.encoding)
    result["ahead"] = []
    for place, (at_m, said) in enumerate(islice(progress.upcoming(state, course), _PROMPTS_AHEAD)):
        clip = Clip(said.score, prosody, live=True)
        result["ahead"].append(_likely(course, at_m, said, worker.audio_url(clip, asked.encoding)))
        if place < _RENDERED_AHEAD:
            clips.append((max(result["remaining_s"] - course.remaining_s(at_m), 1.0), clip))
    result["state"] = worker.guide_tokens.sealed(asked.to, state, course)
    if asked.state is None or outcome.rerouted:
        result["route"] = with_audio(worker, course.route, prosody, asked.encoding)
        tour = course.route.tour
        for index, act in enumerate(result["route"]["acts"]):
            act["instruction"] = instruction(tour, index).text
            act["within_m"] = round(tour.acts[index].within_m, 1)
    if answer := _answer(asked, outcome):
        clip = Clip(answer.score, prosody, live=True)
        result["answer"] = answer.to_dict() | {"audio_url": worker.audio_url(clip, asked.encoding)}
    return result, clips


def _state_before(worker: Worker, asked: GuideRequest) -> tuple[State, Course | None]:
    if asked.state is not None:
        return worker.guide_tokens.opened(asked.state, asked.to)
    origins = [] if asked.origin is None else [locate(worker.navigator, "from", asked.origin)]
    near = origins[0] if origins else Place.at(asked.fix.lat, asked.fix.lon)
    goals = [
        locate(worker.navigator, parameter, text, near=near, avoid=asked.avoid, mode=asked.mode)
        for parameter, text in (*(("via", text) for text in asked.via), ("to", asked.to))
    ]
    waypoints = [Waypoint(place) for place in (*origins, *goals)]
    options = asked.model_dump(include={"avoid", "depart", "units", "choice", "mode", "rate"})
    return first_state(worker.planner, waypoints, asked.origin is not None, **options)


def _likely(course: Course, at_m: float, said: Utterance, audio_url: str | None) -> dict[str, Any]:
    return {
        "kind": said.kind,
        "acts": said.acts,
        "text": said.discourse.text,
        "duration_s": round(said.duration_s, 1),
        "audio_url": audio_url,
        "location": course.point_at(at_m),
        "remaining_m": round(max(course.length_m - at_m, 0.0), 1),
    }


def _answer(asked: GuideRequest, outcome: Outcome) -> Narration | None:
    if asked.question is not None:
        return progress.ask(outcome.state, outcome.course, asked.question, asked.context)
    return progress.Prompt(progress.repeat(outcome.state, outcome.course)) if asked.repeat else None

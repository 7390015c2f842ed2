"""A route: the way found, and the directions for it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import describer
from describer.tour import Act, Cue, Tour
from directions.errors import DirectionsError
from directions.narration import Narration

ATTRIBUTION = "© OpenStreetMap contributors"


class Route(Narration):
    """What `Navigator.route` returns. It is not made by hand."""

    def __init__(
        self,
        tour: Tour,
        line: list[list[float]],
        streets: Sequence[str],
        notes: Sequence[str],
    ) -> None:
        super().__init__(describer.describe(tour))
        self.tour = tour
        self.streets = list(streets)
        # What was assumed: a corrected spelling, an estimated house number, a moved end point.
        self.notes = list(notes)
        self._line = line

    @property
    def distance_m(self) -> float:
        return round(self.tour.distance_m, 1)

    @property
    def duration_s(self) -> float:
        return round(self.tour.duration_s, 1)

    @cached_property
    def text(self) -> str:
        return describer.written(self.discourse)

    def to_dict(self) -> dict[str, Any]:
        texts, cues = describer.act_texts(self.discourse), describer.used_cues(self.tour)
        return {
            "distance_m": self.distance_m,
            "duration_s": self.duration_s,
            "text": self.text,
            "streets": list(self.streets),
            "geometry": {"type": "LineString", "coordinates": list(map(list.copy, self._line))},
            "acts": list(map(_act_json, self.tour.acts, texts, cues)),
            "phrases": self.score.to_json(),
            "notes": list(self.notes),
            "attribution": ATTRIBUTION,
        }

    def ask(self, question: str, *, context: Sequence[str] = ()) -> Narration:
        """Answer a question about this route. `context` holds earlier questions, oldest first."""
        from describer import answers

        try:
            return Narration(answers.answer(self.tour, question, context=context))
        except answers.QuestionError as error:
            raise DirectionsError(str(error)) from error


def _act_json(act: Act, text: str, cues: Sequence[Cue]) -> dict[str, Any]:
    return {
        "type": act.type.value,
        "direction": act.direction and act.direction.value,
        "street": act.road.name,
        "exit": act.exit,
        "location": list(act.location),
        "distance_m": round(act.distance_m, 1),
        "text": text,
        "cues": [
            {"kind": cue.kind.value, "what": cue.what.value, "name": cue.name} for cue in cues
        ],
    }

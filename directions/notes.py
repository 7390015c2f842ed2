"""What was assumed or could not be helped in finding a route."""

from __future__ import annotations

import numpy as np

from describer import words
from describer.tour import Locale, Tour
from directions.maps.access import Access
from directions.places.place import Place
from directions.routing.costs import Scenario
from directions.routing.finder import Leg, Path
from directions.routing.profile import LAST_RESORT_S
from directions.store.prepared import PreparedMap

SAMPLE_NOTE = "This is the fictional sample town. For real streets, give a map with --map."

_FAR_FROM_ROAD_M = 100.0
# A private way with this much public way on both sides of it is not just the way in to a place.
_PUBLIC_M = 200.0


def route_notes(prepared: PreparedMap, path: Path, scenario: Scenario, locale: Locale) -> list[str]:
    notes: list[str] = []
    for i, snap in enumerate(path.snaps):
        name, away = snap.place.name, words.distance(snap.away_m, locale).written
        notes += snap.place.notes
        if i in path.moved:
            notes.append(
                f"The road nearest to {name} does not connect to the rest of the trip. The route "
                f"uses the nearest one that does, about {away} away."
            )
        elif snap.track_m:
            notes.append(
                f"Only a track reaches {name}, and it may be closed to you. The route leaves out "
                f"that track, which is about {words.distance(snap.track_m, locale).written} long."
            )
        else:
            notes += far_from_road(snap.place, snap.away_m, locale)
    for kind in sorted(scenario.avoid):
        if any(
            (prepared.arrays["cost.avoidable"][leg.edges] & kind.bit).any() for leg in path.legs
        ):
            notes.append(f"No route avoids {kind.noun} altogether.")
    if any(_passes_private(prepared, leg, scenario) for leg in path.legs):
        notes.append("The only route found passes a private way or gate. It may be closed to you.")
    if caution := scenario.profile.caution:
        notes.append(caution)
    return list(dict.fromkeys(notes))


def _passes_private(prepared: PreparedMap, leg: Leg, scenario: Scenario) -> bool:
    if leg.cost < LAST_RESORT_S:
        return False
    network, facts = prepared.network, dict(scenario.facts)
    private = prepared.arrays["edge.access"][leg.edges] == Access.ENDS_ONLY
    lengths = np.array([network.length[edge] for edge in leg.edges])
    lengths[-1] = leg.end.at_m
    lengths[0] -= leg.start.at_m
    public_m = np.cumsum(lengths * ~private)
    for index in np.flatnonzero((public_m > _PUBLIC_M) & (public_m < public_m[-1] - _PUBLIC_M)):
        gate = network.tags(network.node_tags[network.head[leg.edges[index]]])
        if private[index] or Access.ENDS_ONLY in network.traffic.node_access(gate, facts):
            return True
    return False


def obstacle_notes(tour: Tour) -> list[str]:
    """What is in a wheelchair's way, before the trip begins."""
    found = dict.fromkeys(each for act in tour.acts if act.walk for each in act.walk.obstacles)
    return [f"No clear route was found. This one has {' and '.join(found)}."] if found else []


def far_from_road(place: Place, away_m: float, locale: Locale) -> list[str]:
    """A note for a place that lies far from where the route reaches it."""
    if away_m <= _FAR_FROM_ROAD_M:
        return []
    return [
        f"The nearest road to {place.name} is about {words.distance(away_m, locale).written} away."
    ]

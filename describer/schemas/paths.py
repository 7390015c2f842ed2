"""What to call a way that is not a road: a path, a cycle track, steps or a square."""

from __future__ import annotations

from describer import words
from describer.schemas.references import Constituents, item, refer, road_name
from describer.schemas.writer import Writer
from describer.tour import PATHS, Act, RoadKind, Walk


def is_path(writer: Writer, act: Act) -> bool:
    """Whether `add_path` words the way on. To a walker, a sidewalk is its street."""
    if act.road.kind is RoadKind.SIDEWALK and writer.travel.on_foot:
        return road_name(writer, act.road) is None
    return act.road.kind in PATHS


def track_noun(writer: Writer) -> Constituents:
    american = writer.country in ("US", "CA")
    return words.constituents("the", item("way", "bike path" if american else "cycle track"))


def steps_noun(writer: Writer, walk: Walk) -> Constituents:
    if walk.escalator:
        return words.fixed("the escalator")
    if walk.step_count and walk.step_count > 1 and not writer.travel.sighted:
        return words.constituents(words.number(walk.step_count), "steps")
    return words.fixed("the steps")


def add_path(writer: Writer, act: Act, link: str) -> None:
    """Add a phrase such as "onto the path through Elm Park". `link` is its first word, if any."""
    walk, kind, name = act.walk or Walk(), act.road.kind, road_name(writer, act.road)
    beside = walk.street_side is not None or kind is RoadKind.SIDEWALK
    if kind is RoadKind.SQUARE:
        writer.add("across", refer(writer, name) if name else "the square")
        return
    if kind is RoadKind.STEPS:
        writer.add(walk.climb or link, steps_noun(writer, walk))
    elif name and not beside:
        writer.add(link, refer(writer, name))
    else:
        sidewalk = beside and (writer.travel.on_foot or walk.dismount)
        noun = "the sidewalk" if sidewalk else "the path"
        joins = act.approach is not None and act.approach.kind is not kind
        # One that has a name was never called a path.
        leaves_path = act.approach is not None and not (joins or act.approach.name)
        if kind is RoadKind.PATH and leaves_path and not beside and link == "onto":
            noun = "another path"
        writer.add("onto" if joins and link == "to stay on" else link)
        writer.add(track_noun(writer) if kind is RoadKind.CYCLE_TRACK else noun)
        if name and walk.street_side:
            writer.add("along", refer(writer, name))
            writer.clause()
            writer.add(f"with the street on your {walk.street_side}")
    if walk.park is not None:
        park = words.name(walk.park, writer.country) if walk.park else None
        writer.add("through", park or "the park")

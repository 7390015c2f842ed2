"""Crossing streets on foot: "Cross Elm Street at the light, then turn left"."""

from __future__ import annotations

from describer.schemas.cues import is_bridge_name
from describer.schemas.references import refer, road_name, same_road, side
from describer.schemas.writer import Writer
from describer.tour import Act, Crossing, Direction
from describer.travel import CrossingKind

# Anyone who can see needs to hear only where to cross. None of these says that it is safe.
_SEEN = {
    CrossingKind.SOUND: "at the light",
    CrossingKind.SIGNALS: "at the light",
    CrossingKind.TRAFFIC_LIGHT: "at the light",
    CrossingKind.FORBIDDEN: "where the map says not to cross",
}
_UNSEEN = _SEEN | {
    CrossingKind.SOUND: "at signals with sound",
    CrossingKind.SIGNALS: "at signals",
    CrossingKind.TRAFFIC_LIGHT: "at traffic lights",
    CrossingKind.MARKED: "at a marked crossing",
    CrossingKind.UNMARKED: "at an unmarked crossing",
    CrossingKind.UNDESCRIBED: "at a crossing of unknown kind",
    CrossingKind.UNMAPPED: "with no crossing mapped",
}


def add_crossing(
    writer: Writer, crossing: Crossing, verb: str = "cross", before: Crossing | None = None
) -> None:
    """Add "cross Elm Street", with as much about the crossing as the hearer needs."""
    name, sighted = road_name(writer, crossing.road), writer.travel.sighted
    # "Cross the Mill Bridge" would send the walker over the river.
    writer.add(verb, "the roadway of" if name and is_bridge_name(name) else "")
    writer.add(refer(writer, name) if name else "the next street" if before else "the street")
    kind = (_SEEN if sighted else _UNSEEN).get(crossing.kind)
    # One who can see the corner needs to hear of its light only once.
    if kind and not (sighted and before and _SEEN.get(before.kind) == kind):
        if not sighted:
            writer.clause()
        writer.add(kind)
    if crossing.island and not sighted:
        writer.clause()
        writer.add("in two parts with an island between")


def changes_side(writer: Writer, act: Act) -> bool:
    """Whether the act only crosses the street that the walker then goes on along."""
    crossings = act.walk.crossings if act.walk else ()
    if len(crossings) != 1 or not crossings[0].turn or act.direction is not Direction.STRAIGHT:
        return False
    return all(same_road(writer, crossings[0].road, road) for road in (act.approach, act.road))


def add_crossings(writer: Writer, crossings: tuple[Crossing, ...], *, turns: bool = True) -> None:
    """Add each crossing in order, after any turn that faces it. The last phrase is left open."""
    for index, crossing in enumerate(crossings):
        if index:
            writer.clause(tight=False)
            writer.add("then")
        if crossing.turn and turns:
            writer.add("turn", side(writer, crossing.turn), "and")
        add_crossing(writer, crossing, before=crossings[index - 1] if index else None)

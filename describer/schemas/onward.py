"""The two halves of an action's clause: which way to turn, and the road that it leads onto."""

from __future__ import annotations

from describer.schemas.choice import CuedAct, counts_turnings
from describer.schemas.cues import counted, look_alike
from describer.schemas.paths import add_path, is_path
from describer.schemas.references import (
    OPPOSITE,
    add_destinations,
    contrasted,
    item,
    just_named,
    refer,
    road_name,
    same_road,
    side,
    signed_route,
)
from describer.schemas.writer import Writer
from describer.tour import SHARP, Act, ActType, Direction, Feature, RoadKind
from talker.discourse import Constituent

TURNS = (ActType.TURN, ActType.T_JUNCTION)
# Two turns this close are heard as a pair, so the first looks ahead: "LEFT, then RIGHT".
PAIR_M = 80.0
# After this long the last act is forgotten, and the next is not "another".
ANOTHER_M = 500.0

_SLIGHT = (Direction.SLIGHT_LEFT, Direction.SLIGHT_RIGHT)


def next_is_opposite(cued: CuedAct, types: tuple[ActType, ...]) -> bool:
    """Whether the act after this one is of these types, and to the other side."""
    after = cued.after
    return bool(
        after
        and after.type in types
        and after.direction
        and after.direction.side is OPPOSITE.get(cued.side)
    )


def add_turn(writer: Writer, cued: CuedAct) -> None:
    """As in "turn left", "bear right" or "continue straight"."""
    direction = cued.act.direction
    if cued.act.jog:
        writer.add("jog", side(writer, cued.act.jog))
    elif cued.side is Direction.STRAIGHT:
        writer.add("continue straight")
    else:
        paired = cued.act.distance_m < PAIR_M and next_is_opposite(cued, TURNS)
        verb = "bear" if direction in _SLIGHT else "make a sharp" if direction in SHARP else "turn"
        writer.add(verb, side(writer, cued.side, ahead=paired))


def end_with_road(
    writer: Writer,
    cued: CuedAct,
    *,
    apart: bool = False,
    ramp: bool = True,
    tight: bool = True,
    sign_apart: bool = False,
) -> None:
    """End the sentence with where the act leads.

    `apart`: a name here is an aside, in a phrase of its own. `sign_apart`: so is what a sign says.
    `ramp`: say so if it is a ramp.
    """
    act = cued.act
    if is_path(writer, act):
        if apart:
            writer.clause(tight=tight)
        add_path(writer, act, "to stay on" if same_road(writer, act.approach, act.road) else "onto")
        writer.sentence()
        return
    route = signed_route(writer, act)
    name = None if act.road.kind is RoadKind.RAMP and route else road_name(writer, act.road)
    among_ramps = act.type is ActType.FORK and act.approach and act.approach.kind is RoadKind.RAMP
    if route and act.sign is None and among_ramps and just_named(writer, route):
        # No sign repeats it, and the hearer still knows where we are bound.
        route = None
    signed = act.sign is not None or act.road.kind is RoadKind.RAMP
    rival = look_alike(writer, cued)
    unnamed = _kind_of_road(act, ramp=ramp)
    if apart and (name or unnamed or (route and (sign_apart or not signed))):
        writer.clause(tight=tight)
    if name:
        _add_name(writer, cued, name, rival)
    else:
        if unnamed:
            writer.add("onto", unnamed)
        if route:
            writer.add("for" if signed else "toward", refer(writer, route))
    add_destinations(writer, act, name or route)
    if rival and not (name and name.referent == rival.referent):
        writer.clause()
        writer.clause("not", refer(writer, rival, name) if name else refer(writer, rival))
        writer.add("which comes first")
    elif rival and not counts_turnings(cued.action):
        writer.clause()
        writer.add("the", counted(writer, 2, "time"), "you come to it")
    elif cued.warning(Feature.TWIN_TURNING):
        writer.clause()
        writer.add("the", contrasted(item("pair", "second"), item("pair", "first")))
        writer.add("of two close together")
    writer.sentence()


def _kind_of_road(act: Act, *, ramp: bool) -> str | None:
    """What to call a road with no name, if it differs from the one that we are on."""
    if act.approach and act.approach.kind is act.road.kind and act.exit is None:
        return None
    if act.road.kind is RoadKind.SERVICE and act.type is not ActType.FORK:
        return "a service road"
    return "the ramp" if ramp and act.road.kind is RoadKind.RAMP else None


def _add_name(writer: Writer, cued: CuedAct, name: Constituent, rival: Constituent | None) -> None:
    act = cued.act
    stays = same_road(writer, act.approach, act.road)
    # A road that has only a number is one that we are on if ours carries that number too.
    stays |= bool(act.approach and not act.road.name and act.road.ref == act.approach.ref)
    # One who rides on a track beside a street is not yet on it.
    stays &= writer.travel.on_foot or not act.approach or act.approach.kind != RoadKind.CYCLE_TRACK
    if act.side_road:
        writer.add("onto the", contrasted(item("way", "side road"), item("way", "main road")))
        writer.add("along", refer(writer, name))
    elif rival:
        writer.add("to stay on" if stays else "onto", refer(writer, name, rival))
    elif stays and just_named(writer, name) and writer.road_named_in_act == writer.act:
        writer.add("to stay on it")
    else:
        writer.add("to stay on" if stays else "onto", refer(writer, name))

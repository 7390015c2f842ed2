"""The schemas for setting off and arriving, at the ends of a trip and at its via points."""

from __future__ import annotations

from describer import words
from describer.schemas.choice import CuedAct
from describer.schemas.cues import add_action_cue, cue_noun, say_advice, say_hazards
from describer.schemas.paths import add_path, is_path
from describer.schemas.references import Constituents, refer, road_name, same_road, stressed_side
from describer.schemas.rotaries import leave_rotary
from describer.schemas.walking import add_setting_off, say_last_stretch, say_walk_advice
from describer.schemas.writer import Part, Writer
from describer.tour import SIDES, Act, ActType, Endpoint, Tour

# Nearer than this, a place is "just ahead".
JUST_AHEAD_M = 15.0


def say_start(writer: Writer, cued: CuedAct) -> None:
    """Set off, from the origin or from a via point."""
    act = cued.act
    place = words.place(act.place, writer.country) if act.place else None
    at_a_door = act.place is not None and bool(act.place.name or act.place.house_number)
    wrong_way = cued.side is writer.locale.across_traffic and not act.one_way
    if writer.travel.on_foot:
        add_setting_off(writer, cued, place if at_a_door else None)
        say_heading(writer, act)
    elif cued.before is not None:
        writer.clause("from there")
        say_heading(writer, act, "continue")
    elif place and at_a_door and wrong_way and writer.travel.motorized:
        # A car parked at the door faces the wrong way.
        writer.clause("if your car is on the same side of the street as", place, tight=False)
        if street := _street_of(writer, act.place):
            writer.note(street[0])
        with writer.segment("set off"):
            writer.clause("turn around")
            say_heading(writer, act, "and start driving")
    else:
        say_heading(writer, act)
    say_walk_advice(writer, act)


def _street_of(writer: Writer, place: Endpoint | None) -> Constituents:
    """The street that is named in saying an address."""
    name = place and not place.name and place.street and words.name(place.street, writer.country)
    return (name,) if name else ()


def say_heading(writer: Writer, act: Act, verb: str | None = None) -> None:
    """As in "Head north on Elm Street, toward Oak Street"."""
    if act.walk and act.walk.dismount:
        verb = "walk your bike"
    elif verb is None and act.heading is None:
        verb = f"start {writer.travel.gerund}"
    elif verb is None:
        verb = writer.travel.verb if writer.travel.on_foot else "head"
    if act.exit is not None:
        leave_rotary(writer, act, act.exit)
        return
    writer.add(verb)
    if act.heading is not None:
        writer.add(words.compass(act.heading))
    name = road_name(writer, act.road)
    if is_path(writer, act):
        add_path(writer, act, "on")
    elif name:
        writer.add("on", refer(writer, name))
    ahead = road_name(writer, act.toward)
    if ahead and not same_road(writer, act.toward, act.road):
        if name:
            writer.clause()
        writer.add("toward", refer(writer, ahead))
    writer.sentence()


def say_stop(writer: Writer, cued: CuedAct, via: int | None) -> None:
    """Arrive. `via` counts the via points from 1, and is None at the destination."""
    if cued.before is None:
        writer.sentence("you are already there")
        return
    say_hazards(writer, cued)
    on_foot = writer.travel.on_foot
    is_near = on_foot and say_last_stretch(writer, cued)
    place, name = stop_name(writer, cued.act, via), road_name(writer, cued.act.road)
    # The name of the road is news only if the last act led onto another.
    at_corner = cued.act.place and cued.act.place.cross_street
    known = at_corner or (name and name.referent in writer.focus.evoked("road"))
    details: list[tuple[Part, ...]] = [("on", refer(writer, name))] if name and not known else []
    details += [("past", cue_noun(writer, cue, "a")) for cue in cued.confirmations]
    if cued.before.type is ActType.FERRY:
        writer.clause("when you leave the ferry")
        writer.add("you'll come to", place)
    elif is_near:
        writer.add("you'll come to", place)
    elif cued.gap_m < JUST_AHEAD_M:
        writer.add(place, "is just ahead")
    else:
        distance = words.distance(cued.gap_m, writer.locale)
        writer.add(place, "is about", distance, "ahead" if on_foot else "down")
    if details or cued.action or cued.act.direction:
        writer.clause(tight=False)
        with writer.segment("find the place"):
            _say_where(writer, cued, details)
    else:
        writer.sentence()
    say_advice(writer, cued, sharp_said=True)
    say_walk_advice(writer, cued.act)


def _say_where(writer: Writer, cued: CuedAct, details: list[tuple[Part, ...]]) -> None:
    for index, parts in enumerate(details):
        if index:
            writer.clause()
        writer.add(*parts)
    if cued.action:
        if details:
            writer.clause()
        add_action_cue(writer, cued, cued.action, followed=False)
    if cued.act.direction:
        if details or cued.action:
            writer.clause()
        writer.add(*_side(cued, "straight ahead"))
    writer.sentence()


def say_stop_alone(writer: Writer, cued: CuedAct, via: int | None) -> None:
    """The arrival in one sentence, for a driver who is about to reach it."""
    writer.add(stop_name(writer, cued.act, via), "is")
    writer.sentence(*_side(cued, "ahead"))


def _side(cued: CuedAct, otherwise: str) -> tuple[Part, ...]:
    return ("on your", stressed_side(cued.side), "side") if cued.side in SIDES else (otherwise,)


def via_number(tour: Tour, index: int) -> int | None:
    """Which via point a stop act is, from 1. None for the destination."""
    if index == len(tour.acts) - 1:
        return None
    return sum(act.type is ActType.STOP for act in tour.acts[: index + 1])


def stop_name(writer: Writer, act: Act, via: int | None) -> Constituents:
    """What to call the place of a stop act."""
    place = act.place or Endpoint()
    name = words.place(place, writer.country)
    if name is None or not (place.name or place.house_number or place.cross_street):
        if via is None:
            return words.fixed("your destination")
        return words.constituents("your", words.ordinal(via), "stop")
    if place.name:
        return (name,)
    if place.cross_street:
        return words.constituents("the corner of", name)
    number = words.house_number(place.house_number or "", writer.country)
    street = _street_of(writer, place)
    if number and street and street[0].referent in writer.focus.evoked("road"):
        return words.constituents("number", number)
    if street:
        writer.note(street[0])
    return words.constituents("number", name)

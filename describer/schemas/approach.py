"""The way to an act: how far it is from the act before, and how to know the place."""

from __future__ import annotations

from describer import words
from describer.schemas.choice import CuedAct, counts_turnings
from describer.schemas.cues import add_action_cue, add_passing, add_road_end, cue_noun, say_hazards
from describer.schemas.references import (
    Constituents,
    in_focus,
    just_named,
    refer,
    road_name,
    same_road,
)
from describer.schemas.writer import Writer
from describer.tour import ActType, Cue, Feature, Relation, RoadKind

# Below this there is no time to judge a distance, and "then" is enough.
AT_ONCE_M = 25.0
# The end of the road is in plain sight this near.
IN_SIGHT_M = 80.0
# This near, a count needs no distance beside it.
COUNT_ALONE_M = 200.0
# From these distances on, the way to the act gets a verb of its own, and then names the road.
OWN_VERB_M = 350.0
FOLLOW_M = 1500.0


def about(writer: Writer, meters: float) -> Constituents:
    """A distance. Round hundreds of feet or meters sound rough enough without the word."""
    distance = words.distance(meters, writer.locale)
    short = distance.written.endswith((" feet", " yards", " meters"))
    return (distance,) if short else (*words.fixed("about"), distance)


def needs_distance(cued: CuedAct) -> bool:
    """Whether the act is far enough off for its distance to be said."""
    cue = cued.action
    if cued.nth:
        return cued.gap_m >= COUNT_ALONE_M
    ends = cue.what is Feature.END_OF_ROAD if cue else cued.act.type is ActType.T_JUNCTION
    return cued.gap_m >= (IN_SIGHT_M if ends else AT_ONCE_M) and not cued.warning(
        Feature.QUICK_TURN
    )


def say_approach(writer: Writer, cued: CuedAct) -> bool:
    """Lead up to an act, and leave the sentence open. False if a new one must begin."""
    cue = cued.action
    say_hazards(writer, cued)
    if cued.before and cued.before.type is ActType.FERRY:
        writer.clause("when you leave the ferry")
    elif cue and cue.what is Feature.BLOCK and cue.count:
        writer.clause("go", words.number(cue.count), "blocks")
        writer.add("and")
    elif twin := cued.warning(Feature.TWIN_RAMP):
        _say_way_to_ramp(writer, cued, twin)
    elif cued.nth:
        _say_count(writer, cued)
    elif cued.confirmations or cued.gap_m >= OWN_VERB_M:
        return _say_long_approach(writer, cued)
    else:
        _say_short_approach(writer, cued)
    return True


def _say_count(writer: Writer, cued: CuedAct) -> None:
    """The count comes first, or it would be taken to start where the distance ends."""
    if cued.action and not counts_turnings(cued.action):
        _say_when(writer, cued, followed=False)
        if needs_distance(cued):
            writer.clause("in", about(writer, cued.gap_m))


def _say_way_to_ramp(writer: Writer, cued: CuedAct, twin: Cue) -> None:
    """A count of ramps from the act before is led by nothing."""
    if twin.name and needs_distance(cued):
        writer.clause("in", about(writer, cued.gap_m))
    if twin.relation is not Relation.AFTER:
        return
    if number := twin.landmark and words.exit_number(twin.landmark):
        writer.clause("after exit", number)
    elif name := road_name(writer, twin.road):
        writer.clause("after the exit for", refer(writer, name))


def _is_marked(cued: CuedAct) -> bool:
    return cued.action is not None or cued.act.type is ActType.T_JUNCTION


def _say_short_approach(writer: Writer, cued: CuedAct) -> None:
    marked = _is_marked(cued) or cued.act.type is ActType.ROTARY
    if needs_distance(cued):
        writer.clause("in", about(writer, cued.gap_m))
    elif not cued.warning(Feature.QUICK_TURN):
        writer.add("" if marked else "then")
    elif marked or cued.gap_m >= AT_ONCE_M:
        writer.clause("soon after")
    else:
        writer.add("then immediately")
    if _is_marked(cued):
        _say_when(writer, cued, followed=False)


def _say_when(writer: Writer, cued: CuedAct, *, followed: bool) -> None:
    if cued.action:
        add_action_cue(writer, cued, cued.action, followed=followed)
    else:
        add_road_end(writer, cued, followed=followed)
    writer.clause()


def _say_long_approach(writer: Writer, cued: CuedAct) -> bool:
    passed, before = cued.confirmations, cued.before
    renamed = any(cue.what is Feature.NAME_CHANGE for cue in passed)
    # Ramps and merges leave it open which road is ours, and so do the bends of a long stretch.
    joined = before and (before.type is ActType.MERGE or before.road.kind is RoadKind.RAMP)
    joined = joined and (cued.act.type is not ActType.MERGE or cued.gap_m >= FOLLOW_M)
    named = bool(joined or renamed or cued.gap_m >= FOLLOW_M)
    plain = not (passed or (joined and cued.gap_m >= FOLLOW_M))
    if plain and (_is_marked(cued) or cued.act.type is ActType.ROTARY):
        _say_short_approach(writer, cued)
        return True
    if named:
        named = add_stretch(writer, cued, by_name=bool(joined))
    else:
        writer.add("go", about(writer, cued.gap_m))
    if len(passed) == 1 and passed[0].relation is Relation.AFTER:
        # The act comes right after this bridge or tunnel.
        writer.clause(tight=False)
        writer.add("and", "cross" if passed[0].what is Feature.BRIDGE else "go through")
        writer.sentence(cue_noun(writer, passed[0], "a"))
        if not _is_marked(cued):
            writer.add("" if cued.act.type is ActType.ROTARY else "then")
            return False
        _say_when(writer, cued, followed=False)
        return True
    for index, cue in enumerate(passed):
        writer.clause()
        if cue.what is Feature.NAME_CHANGE:
            subject = "it" if named and not index else "the road"
            writer.add("as", subject, "becomes", cue_noun(writer, cue))
        else:
            add_passing(writer, cue, last=cue is passed[-1], gap_m=cued.gap_m)
    if _is_marked(cued):
        writer.sentence()
        only_road = all(cue.what is Feature.NAME_CHANGE for cue in passed)
        _say_when(writer, cued, followed=only_road and (named or renamed))
    elif cued.act.type is ActType.ROTARY:
        writer.sentence()
    else:
        writer.clause(tight=False)
        # A cyclist's action may have an "and" of its own.
        writer.add("and" if writer.travel.motorized else "then")
    return True


def add_stretch(writer: Writer, cued: CuedAct, *, by_name: bool = True) -> bool:
    """As in "Stay on Elm Street for about a mile". True if "it" can now mean the road.

    Without `by_name`, a road that was just named is "it".
    """
    first = cued.before.road if cued.before else None
    last = cued.act.approach or first
    name, final = road_name(writer, first), road_name(writer, last)
    renamed = any(cue.what is Feature.NAME_CHANGE for cue in cued.confirmations)
    by_ramp = first is not None and first.kind is RoadKind.RAMP
    distance, kept = about(writer, cued.gap_m), same_road(writer, first, last)
    if by_ramp and last and last.kind is RoadKind.RAMP and cued.gap_m < FOLLOW_M:
        writer.add("follow the ramp for", distance)
    elif name and not by_ramp and (renamed or (kept and not by_name)):
        writer.add("follow", "it" if just_named(writer, name) else refer(writer, name))
        writer.add("for", distance)
    elif final and (kept or (by_ramp and in_focus(writer, final))):
        writer.add("stay on", refer(writer, final), "for", distance)
    else:
        # The name changes, so "stay on" would send the hearer looking for the old one.
        writer.add("go", distance)
        return False
    return True

"""The way to an act: how far it is from the act before, and how to know the place."""

from __future__ import annotations

from describer import words
from describer.schemas.choice import Scene, counts_turnings
from describer.schemas.cues import (
    add_action_cue,
    add_passing,
    add_road_end,
    counted,
    say_confirmations,
    thing,
)
from describer.schemas.references import (
    Row,
    in_focus,
    just_named,
    refer,
    road_name,
    same_road,
    same_route,
)
from describer.schemas.writer import Writer
from describer.tour import ActType, Cue, Feature, Relation, RoadKind

# Below this there is no time to judge a distance, and "then" is enough.
AT_ONCE_M = 25.0
# The first light, or the end of the road, is in plain sight this near.
IN_SIGHT_M = 80.0
# From here on the way to the act is something to do, with a verb of its own.
A_WAY_OFF_M = 150.0
A_STRETCH_M = 350.0

_STRUCTURES = (Feature.BRIDGE, Feature.TUNNEL)
_GOALS = {Feature.TRAFFIC_LIGHT: "light", Feature.STOP_SIGN: "sign", Feature.TURNING: "corner"}
_ARRIVALS = (ActType.ROTARY, ActType.STOP)


def about(writer: Writer, meters: float) -> Row:
    return (*words.fixed("about"), words.distance(meters, writer.locale))


def needs_distance(scene: Scene) -> bool:
    cue = scene.action
    ends = cue.what is Feature.END_OF_ROAD if cue else scene.act.type is ActType.T_JUNCTION
    plain = ends or scene.nth == 1
    return scene.gap_m >= (IN_SIGHT_M if plain else AT_ONCE_M)


def say_approach(writer: Writer, scene: Scene) -> bool:
    """Lead up to an act. True if a count of turnings, with its distance, is left to the act."""
    cue = scene.action
    if scene.before and scene.before.type is ActType.FERRY:
        writer.clause("when you leave the ferry")
    elif scene.confirmations or (scene.gap_m >= A_STRETCH_M and not scene.nth):
        _say_long_approach(writer, scene)
    else:
        _say_short_approach(writer, scene)
        return counts_turnings(cue)
    return False


def _say_short_approach(writer: Writer, scene: Scene) -> None:
    cue, measured = scene.action, needs_distance(scene)
    if scene.warning(Feature.QUICK_TURN):
        if not (measured or cue or scene.act.type in (ActType.T_JUNCTION, ActType.ROTARY)):
            writer.add("then immediately")
            return
        writer.clause("soon after")
    if counts_turnings(cue):
        return
    if cue and scene.nth:
        # The count comes first, or it would be taken to start where the distance ends.
        add_action_cue(writer, scene, cue, followed=False)
        writer.clause()
        if measured:
            writer.clause("in", about(writer, scene.gap_m))
    elif cue or scene.act.type is ActType.T_JUNCTION:
        if measured:
            writer.clause("in", about(writer, scene.gap_m))
        _say_when(writer, scene, followed=False)
    elif not measured:
        writer.add("" if scene.warning(Feature.QUICK_TURN) else "then")
    elif scene.gap_m < A_WAY_OFF_M or scene.act.type in _ARRIVALS or scene.side == "straight":
        writer.clause("in", about(writer, scene.gap_m))
    else:
        writer.clause("go", about(writer, scene.gap_m))
        writer.add("and")


def _say_when(writer: Writer, scene: Scene, *, followed: bool) -> None:
    if scene.action:
        add_action_cue(writer, scene, scene.action, followed=followed)
    else:
        add_road_end(writer, scene, followed=followed)
    writer.clause()


def _say_long_approach(writer: Writer, scene: Scene) -> None:
    cue = scene.action
    if cue and scene.nth:
        subject = _add_stretch(writer, scene)
        writer.clause()
        _say_goal(writer, scene, cue, subject)
        return
    if cue or scene.confirmations or scene.act.type in (ActType.T_JUNCTION, *_ARRIVALS):
        say_stretch(writer, scene)
        if cue or scene.act.type is ActType.T_JUNCTION:
            _say_when(
                writer,
                scene,
                followed=all(each.what is Feature.NAME_CHANGE for each in scene.confirmations),
            )
        elif scene.act.type not in _ARRIVALS:
            writer.add("then")
    else:
        _add_stretch(writer, scene)
        writer.clause(tight=False)
        writer.add("and")


def _say_goal(writer: Writer, scene: Scene, cue: Cue, subject: str) -> None:
    """Tie a count to the start of the stretch before the confirmations come between."""
    if counts_turnings(cue):
        writer.sentence("to the", counted(writer, cue.count or 1, scene.side))
    else:
        writer.sentence("to", thing(writer, cue))
    say_confirmations(writer, scene.confirmations, subject)
    relation = "at" if cue.relation is Relation.AT else f"just {cue.relation}"
    writer.clause(f"{relation} that {_GOALS[cue.what]}")


def say_stretch(writer: Writer, scene: Scene) -> None:
    """Whole sentences on the road to follow, how far, and what is passed."""
    subject = _add_stretch(writer, scene)
    passed = scene.confirmations
    if len(passed) == 1 and passed[0].what in _STRUCTURES:
        writer.clause(tight=False)
        writer.add("and")
        add_passing(writer, passed[0])
        writer.sentence()
    elif len(passed) == 1 and passed[0].what is Feature.NAME_CHANGE:
        writer.clause()
        writer.sentence(f"as {subject} becomes", thing(writer, passed[0]))
    else:
        writer.sentence()
        say_confirmations(writer, passed, subject)


def _add_stretch(writer: Writer, scene: Scene) -> str:
    """Returns what the road may be called next: "it", unless there is nothing for that to mean."""
    subject = "it"
    first = scene.before.road if scene.before else None
    last = scene.act.approach or first
    name, final = road_name(writer, first), road_name(writer, last)
    renamed = any(cue.what is Feature.NAME_CHANGE for cue in scene.confirmations)
    by_ramp = first is not None and first.kind is RoadKind.RAMP
    if renamed and name and not by_ramp:
        writer.add("follow", "it" if just_named(writer, name) else refer(writer, name))
    elif by_ramp and last and last.kind is RoadKind.RAMP:
        writer.add("follow the ramp")
    elif final and (same_road(writer, first, last) or (by_ramp and in_focus(writer, final))):
        writer.add("stay on", refer(writer, final))
    elif name and final and same_route(name, final):
        writer.add("stay on", refer(writer, name))
    else:
        # The name changes, so "stay on" would send the hearer looking for the old one.
        writer.add("keep going")
        subject = "the road"
    writer.add("for", about(writer, scene.gap_m))
    return subject

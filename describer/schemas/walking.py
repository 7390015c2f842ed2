"""What the schemas add for someone who walks, wheels, or pushes a bicycle."""

from __future__ import annotations

from describer import words
from describer.schemas.choice import CuedAct, counts_turnings
from describer.schemas.crossings import add_crossing, add_crossings, changes_side
from describer.schemas.cues import counted
from describer.schemas.onward import add_turn, end_with_road
from describer.schemas.paths import add_path, steps_noun, track_noun
from describer.schemas.references import refer, road_name, same_road, side, stressed_side
from describer.schemas.writer import Writer
from describer.tour import SIDES, Act, ActType, Direction, Feature, RoadKind, Walk
from talker.discourse import Constituent

# Below this a walker is there at once.
_AT_ONCE_M = 10.0
# From here on, the way to an act is told in minutes.
_MINUTES_M = 200.0
# A few blocks need no time as well.
_TIMED_BLOCKS = 4
_LEVEL_CHANGES = (ActType.STEPS, ActType.ELEVATOR)
_ALONG_STREETS = (RoadKind.STREET, RoadKind.SIDEWALK)
_NO_WALK = Walk()


def say_walk_approach(writer: Writer, cued: CuedAct) -> None:
    """Lead up to a walker's act, by blocks, minutes or a short distance. The action follows."""
    before, walk, cue = cued.before, cued.act.walk or _NO_WALK, cued.action
    sighted = writer.travel.sighted
    if before is None or (counts_turnings(cue) and not is_walk_action(writer, cued.act)):
        return
    if before.type is ActType.FERRY:
        writer.clause("when you leave the ferry")
        return
    landmark = cue and cue.what is Feature.LANDMARK and words.name(cue.name or "", writer.country)
    if not sighted or not (walk.blocks or _is_stretch(writer, cued)):
        if cued.gap_m >= _AT_ONCE_M:
            writer.clause("in about", words.distance(cued.gap_m, writer.locale))
        elif not landmark:
            writer.add("then")
        if landmark:
            writer.clause("at", landmark)
        return
    ends = cued.act.type is ActType.T_JUNCTION and not (walk.clock or cued.act.name_goes_on)
    goal = landmark or ("the end of the street" if ends else None)
    _add_stretch(writer, cued, walk._replace(passed=None) if goal else walk)
    if goal:
        if (walk.blocks or 0) >= _TIMED_BLOCKS:
            writer.clause()
        writer.add("to", goal)
    if walk.crossings or walk.round_side:
        writer.sentence()
    else:
        writer.clause(tight=False)
        writer.add("then")


def _is_stretch(writer: Writer, cued: CuedAct) -> bool:
    """Whether the way to an act takes minutes, or crosses a street that is worth a mention."""
    return cued.gap_m >= _MINUTES_M or bool(road_name(writer, (cued.act.walk or _NO_WALK).passed))


def _add_stretch(writer: Writer, cued: CuedAct, walk: Walk) -> None:
    assert cued.before is not None
    time = words.duration(cued.before.duration_s)
    writer.add(writer.travel.verb)
    if walk.blocks:
        writer.add(words.number(walk.blocks), "blocks" if walk.blocks > 1 else "block")
        if walk.blocks >= _TIMED_BLOCKS:
            writer.clause()
            writer.add("about", time)
    elif cued.gap_m < _MINUTES_M:
        writer.add("about", words.distance(cued.gap_m, writer.locale))
    else:
        writer.add("about", time)
    if passed := road_name(writer, walk.passed):
        writer.clause()
        writer.add("crossing", refer(writer, passed))


def say_last_stretch(writer: Writer, cued: CuedAct) -> bool:
    """Lead up to a walker's arrival. True if that told how far it is, and the sentence goes on."""
    afloat = cued.before is not None and cued.before.type is ActType.FERRY
    if afloat or not (writer.travel.sighted and _is_stretch(writer, cued)):
        return False
    _add_stretch(writer, cued, cued.act.walk or _NO_WALK)
    writer.clause(tight=False)
    writer.add("and")
    return True


def is_walk_action(writer: Writer, act: Act) -> bool:
    """Whether `say_walk_action` words an act, and not the schema for its type."""
    walk = act.walk
    if walk is None or act.type in (ActType.FERRY, ActType.ROTARY):
        return False
    if act.type in _LEVEL_CHANGES or walk.crossings or walk.round_side:
        return True
    if writer.travel.on_foot:
        return bool(walk.clock) and not writer.travel.sighted and act.type is not ActType.U_TURN
    return walk.dismount or _leaves_track(act) or _joins_track(act)


def say_walk_action(writer: Writer, cued: CuedAct) -> None:
    """The action in one sentence: crossings, steps, a clock position, or a change of footing."""
    act, walk = cued.act, cued.act.walk or _NO_WALK
    if not writer.travel.on_foot:
        _change_footing(writer, cued, walk)
    elif changes_side(writer, act):
        crossing = walk.crossings[0]
        if not writer.travel.sighted:
            writer.add("turn", side(writer, crossing.turn or Direction.STRAIGHT), "and")
        add_crossing(writer, crossing, "cross to the other side of")
        writer.clause(tight=False)
        writer.sentence("and keep going the same way")
    elif walk.round_side:
        _round_roundabout(writer, cued, walk, walk.round_side)
    elif walk.crossings:
        add_crossings(writer, walk.crossings)
        _after_crossing(writer, cued, walk)
    elif act.type in _LEVEL_CHANGES:
        _change_level(writer, cued, walk)
    else:
        _add_count(writer, cued)
        _add_turn(writer, cued, walk)
        end_with_road(writer, cued)


def _add_count(writer: Writer, cued: CuedAct) -> None:
    if cued.nth and counts_turnings(cued.action):
        writer.clause("at the", counted(writer, cued.nth, "opening"), "on the", cued.side)


def _add_turn(writer: Writer, cued: CuedAct, walk: Walk) -> None:
    """With no street to follow and no sight, a turn is a clock position."""
    if writer.travel.sighted or not walk.clock or cued.act.jog:
        add_turn(writer, cued)
    elif walk.clock == 12:
        writer.add("continue straight")
    else:
        writer.add("turn to", words.number(walk.clock), "o'clock")


def _after_crossing(writer: Writer, cued: CuedAct, walk: Walk) -> None:
    act, turned = cued.act, any(crossing.turn for crossing in walk.crossings)
    # The clock position is that of the whole corner, so it holds only if there was no other turn.
    walk = walk._replace(clock=None) if turned else walk
    rest = CuedAct(act._replace(direction=walk.last_turn or Direction.STRAIGHT, jog=None))
    unnamed = act.road.kind is RoadKind.STREET and not road_name(writer, act.road)
    goes_on = unnamed or act.road == act.approach or same_road(writer, act.approach, act.road)
    if goes_on and not (walk.last_turn or act.jog or act.type in _LEVEL_CHANGES):
        writer.sentence()
        return
    writer.clause(tight=False)
    if act.type in _LEVEL_CHANGES:
        writer.add("then")
        _change_level(writer, rest, walk)
    elif walk.last_turn:
        writer.add("then")
        _add_turn(writer, rest, walk)
        if act.road.kind in _ALONG_STREETS and same_road(writer, walk.crossings[-1].road, act.road):
            writer.sentence()
        else:
            end_with_road(writer, rest)
    else:
        if act.jog:
            writer.clause("then go a little to the", side(writer, act.jog))
        writer.add("and continue")
        end_with_road(writer, rest)


def _round_roundabout(writer: Writer, cued: CuedAct, walk: Walk, way: Direction) -> None:
    writer.add("go around the", "rotary" if writer.locale.says_rotary else "roundabout")
    writer.clause("to the", side(writer, way), tight=False)
    if walk.crossings:
        add_crossings(writer, walk.crossings, turns=False)
        writer.clause(tight=False)
    # Going round it to the right, one has it on the left, and leaves it to the right.
    writer.add("and turn", side(writer, way), "out of it")
    end_with_road(writer, cued, apart=True)


def _change_level(writer: Writer, cued: CuedAct, walk: Walk) -> None:
    if cued.side in SIDES:
        _add_turn(writer, cued, walk)
        writer.add("and")
    if cued.act.type is ActType.ELEVATOR:
        writer.sentence("take the", "elevator" if writer.country in ("US", "CA") else "lift")
        return
    verb = "go" if writer.travel.on_foot else "carry your bike"
    if walk.climb:
        writer.sentence(verb, walk.climb, steps_noun(writer, walk))
    elif writer.travel.sighted:
        writer.sentence("take" if writer.travel.on_foot else f"{verb} on", steps_noun(writer, walk))
    else:
        writer.clause("take", steps_noun(writer, walk))
        writer.sentence("which may go up or down")


def _leaves_track(act: Act) -> bool:
    on_track = act.approach is not None and act.approach.kind is RoadKind.CYCLE_TRACK
    return on_track and act.road.kind in (RoadKind.STREET, RoadKind.SERVICE)


def _joins_track(act: Act) -> bool:
    on_track = act.approach is not None and act.approach.kind is RoadKind.CYCLE_TRACK
    return act.road.kind is RoadKind.CYCLE_TRACK and not on_track


def _change_footing(writer: Writer, cued: CuedAct, walk: Walk) -> None:
    """A cyclist gets off, meets steps, or joins or leaves a track."""
    act = cued.act
    _add_count(writer, cued)
    if walk.dismount:
        writer.clause("get off and walk", tight=False)
        writer.add("then" if act.road.kind is RoadKind.STEPS else "and")
    elif _leaves_track(act):
        writer.clause("leave", track_noun(writer), tight=False)
        writer.add("and")
    if act.road.kind is RoadKind.STEPS:
        _change_level(writer, cued, walk)
    elif act.type is ActType.U_TURN:
        writer.sentence("turn around")
    elif _joins_track(act) and not walk.dismount:
        if cued.side in SIDES or act.jog:
            add_turn(writer, cued)
            writer.add("to")
        writer.add("join")
        name = None if walk.street_side else road_name(writer, act.road)
        if name:
            writer.clause(track_noun(writer))
        add_path(writer, act, "")
        writer.sentence()
    else:
        add_turn(writer, cued)
        end_with_road(writer, cued)


def add_setting_off(writer: Writer, cued: CuedAct, door: Constituent | None) -> None:
    """Lead up to a walker's first heading: from the place at `door`, and across its street."""
    walk = cued.act.walk or _NO_WALK
    # Facing away from a door on the right, one turns right to go along the street.
    from_door = door is not None and cued.side in SIDES and cued.act.road.kind in _ALONG_STREETS
    if door and from_door:
        writer.clause("with your back to", door, tight=False)
    elif cued.before:
        writer.clause("from there")
    if walk.crossings:
        add_crossings(writer, walk.crossings)
        writer.clause(tight=False)
        writer.add("then")
    if from_door:
        writer.add("turn", side(writer, cued.side), "and")


def say_walk_advice(writer: Writer, act: Act) -> None:
    """After the action: the side of the street, and what lies in the way."""
    walk, travel = act.walk, writer.travel
    if walk is None:
        return
    turned = act.type is not ActType.CROSS or any(each.turn for each in walk.crossings)
    joins = act.approach is None or act.approach.kind not in _ALONG_STREETS
    told = joins if travel.sighted else joins or turned or walk.new_side
    if walk.street_side and travel.on_foot and told:
        with writer.segment("keep to a side"):
            writer.sentence("keep the street on your", stressed_side(walk.street_side))
    if act.type is ActType.STOP and walk.crossings:
        with writer.segment("cross to the place"):
            if travel.sighted:
                writer.sentence("it's across the street")
            else:
                writer.clause("to reach it")
                add_crossing(writer, walk.crossings[0])
                writer.sentence()
    if walk.obstacles:
        with writer.segment("warn of obstacles"):
            writer.sentence("this stretch has", " and ".join(walk.obstacles))
    if walk.dismount and act.type in (ActType.ROTARY, ActType.FERRY):
        writer.sentence("get off and walk there")
    if walk.remount:
        # The last of the footway may lie inside the act, so this comes after it.
        writer.sentence("then get back on your bike")

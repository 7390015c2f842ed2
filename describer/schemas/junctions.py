"""A schema for each act between start and stop. Each goes on with a sentence already begun."""

from __future__ import annotations

from collections.abc import Callable

from describer import words
from describer.schemas.approach import about, needs_distance, say_approach
from describer.schemas.choice import SIDES, Scene, counts_turnings
from describer.schemas.cues import counted, look_alike, say_advice
from describer.schemas.references import (
    OPPOSITE,
    Row,
    add_destinations,
    contrasted,
    given,
    item,
    just_named,
    refer,
    road_name,
    same_road,
    side,
    signed_route,
    stressed_side,
)
from describer.schemas.writer import Writer
from describer.tour import Act, ActType, Direction, Feature, RoadKind
from describer.words.abbreviations import word_set
from talker.discourse import Constituent, Word

# Two turns this close are heard as a pair, so the first looks ahead: "LEFT, then RIGHT".
PAIR_M = 80.0
# After this long the last turn is forgotten, and the next is not "another".
ANOTHER_M = 1000.0

_SLIGHT = (Direction.SLIGHT_LEFT, Direction.SLIGHT_RIGHT)
_SHARP = (Direction.SHARP_LEFT, Direction.SHARP_RIGHT)
_TURNS = (ActType.TURN, ActType.T_JUNCTION)
_U_TURN = Constituent("U-turn", (Word("U"), Word("turn", stressed=False)))
_UNNAMED = {RoadKind.RAMP: "the ramp", RoadKind.SERVICE: "a service road"}
# A ring often carries only the name of a street through it, which is no name for the rotary.
_ROTARY_WORDS = tuple(
    word_set("circle circus kreisel largo platz prassa rotary rotonda rotunda roundabout square")
)
# Up to so many degrees round a rotary.
_WAY_ROUND = (
    (55, "a little way"),
    (135, "about a quarter way"),
    (225, "about halfway"),
    (315, "about three quarters of the way"),
)


def say_act(writer: Writer, scene: Scene) -> None:
    by_count = say_approach(writer, scene)
    twin = scene.warning(Feature.TWIN_RAMP)
    if by_count:
        _counted_turn(writer, scene)
    elif twin and twin.count:
        _twin_ramp(writer, scene, twin.count)
    else:
        _SCHEMAS[scene.act.type](writer, scene)
    turned = scene.act.type in (*_TURNS, ActType.CONTINUE, ActType.ENTER) and not by_count
    say_advice(writer, scene, sharp_said=turned and scene.act.direction in _SHARP)


def say_act_alone(writer: Writer, scene: Scene) -> None:
    """The action in one sentence, for a driver who is about to reach it."""
    act = scene.act
    if act.type is ActType.ROTARY:
        writer.clause("at the", _rotary_noun(writer, act))
        if act.exit is None and act.rotary:
            writer.sentence("stay in it")
        elif act.exit is None:
            _turn(writer, scene)
        else:
            writer.add("take the", words.ordinal(act.exit), "exit")
            _end_with_road(writer, scene, apart=True)
    elif act.type is ActType.FERRY:
        _board(writer, act)
    else:
        if act.type is ActType.T_JUNCTION:
            writer.clause("at the end of the road")
        _SCHEMAS[act.type](writer, scene)


def _end_with_road(writer: Writer, scene: Scene, *, apart: bool = False, ramp: bool = True) -> None:
    """End the sentence with where the act leads.

    `apart`: a name here is an aside, in a phrase of its own. `ramp`: say so if it is a ramp.
    """
    act = scene.act
    route = signed_route(writer, act)
    name = None if act.road.kind is RoadKind.RAMP and route else road_name(writer, act.road)
    among_ramps = act.type is ActType.FORK and act.approach and act.approach.kind is RoadKind.RAMP
    if route and act.sign is None and among_ramps and just_named(writer, route):
        # No sign repeats it, and the hearer still knows where we are bound.
        route = None
    signed = act.sign is not None or act.road.kind is RoadKind.RAMP
    rival = look_alike(writer, scene)
    already_on_one = act.approach is not None and act.approach.kind is act.road.kind
    unnamed = _UNNAMED.get(act.road.kind) if ramp and not already_on_one else None
    if apart and (name or unnamed or (route and not signed)):
        writer.clause()
    if name:
        _add_name(writer, scene, name, rival)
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
    elif rival and not counts_turnings(scene.action):
        writer.clause()
        writer.add("the", counted(writer, 2, "time"), "you come to it")
    writer.sentence()


def _add_name(writer: Writer, scene: Scene, name: Constituent, rival: Constituent | None) -> None:
    act = scene.act
    stays = same_road(writer, act.approach, act.road) and act.type is not ActType.ROTARY
    # One cannot stay on a road whose name one has not heard.
    stays = stays and (scene.before is None or name.referent in writer.mentioned)
    if act.side_road:
        writer.add("onto the", contrasted(item("way", "side road"), item("way", "main road")))
        writer.add("along", refer(writer, name))
    elif rival:
        writer.add("to stay on" if stays else "onto", refer(writer, name, rival))
    elif stays and just_named(writer, name) and writer.road_named_in_act == writer.act:
        writer.add("to stay on it")
    else:
        writer.add("to stay on" if stays else "onto", refer(writer, name))


def _reverses(scene: Scene, types: tuple[ActType, ...]) -> bool:
    after = scene.after
    return bool(
        after
        and after.type in types
        and after.direction
        and after.direction.side is OPPOSITE.get(scene.side)
    )


def _add_turn(writer: Writer, scene: Scene) -> None:
    direction = scene.act.direction
    if scene.act.jog:
        writer.add("jog", side(writer, scene.act.jog))
        return
    if scene.side is Direction.STRAIGHT:
        writer.add("continue straight")
        return
    way = side(writer, scene.side, ahead=scene.act.distance_m < PAIR_M and _reverses(scene, _TURNS))
    verb = "bear" if direction in _SLIGHT else "make a sharp" if direction in _SHARP else "turn"
    writer.add(verb, way)


def _turn(writer: Writer, scene: Scene) -> None:
    act, before = scene.act, scene.before
    way = item("turn", scene.side)
    again = (
        before is not None
        and before.type in _TURNS
        and act.direction in SIDES
        and before.direction is act.direction
        and scene.gap_m < ANOTHER_M
        and way.referent in writer.focus.evoked("turn")
    )
    cue = scene.action
    if cue and cue.what is Feature.CROSS_STREET and cue.count:
        writer.add("take the", counted(writer, cue.count, scene.side))
        writer.note(way)
        again = True
    elif again:
        writer.note(way)
        writer.add("take another", given(way))
    else:
        _add_turn(writer, scene)
    _end_with_road(writer, scene, apart=again)


def _counted_turn(writer: Writer, scene: Scene) -> None:
    """As in "Take the second right, onto Elm Street", where the name is an aside.

    Where Elm Street joins twice, the count is of its turnings alone, and the phrase is whole.
    """
    rival, name = look_alike(writer, scene), road_name(writer, scene.act.road)
    restricts = bool(rival and name and rival.referent == name.referent)
    if needs_distance(scene) and restricts:
        writer.clause("in", about(writer, scene.gap_m))
    writer.add("take the", counted(writer, 2 if restricts else scene.nth or 1, scene.side))
    writer.note(item("turn", scene.side))
    if needs_distance(scene) and not restricts:
        writer.clause()
        writer.add("in", about(writer, scene.gap_m))
    _end_with_road(writer, scene, apart=not restricts)


def _fork(writer: Writer, scene: Scene) -> None:
    if scene.side is Direction.STRAIGHT:
        writer.add("take the middle fork")
    else:
        again = item("fork", f"{scene.side} fork").referent in writer.focus.evoked("fork")
        branch = side(writer, scene.side, "fork", ahead=_reverses(scene, (ActType.FORK,)))
        writer.add("take the", branch, "again" if again else "")
    _end_with_road(writer, scene, apart=True, ramp=False)


def _position(scene: Scene) -> Row:
    if scene.side is Direction.STRAIGHT:
        return words.fixed("straight ahead" if scene.act.direction else "")
    unusual = scene.warning(Feature.LEFT_EXIT, Feature.RIGHT_EXIT)
    place = stressed_side(scene.side) if unusual else words.fixed(scene.side)
    return words.fixed("on the") + place


def _enter(writer: Writer, scene: Scene) -> None:
    act = scene.act
    if act.road.kind is not RoadKind.RAMP or act.direction in (*SIDES, *_SHARP):
        _add_turn(writer, scene)
        _end_with_road(writer, scene)
    else:
        writer.add("take the ramp", _position(scene))
        _end_with_road(writer, scene, apart=True, ramp=False)


def _twin_ramp(writer: Writer, scene: Scene, count: int) -> None:
    noun = "exits" if scene.act.type is ActType.EXIT else "ramps"
    ours, *passed = (item("place", words.ordinal(place).written) for place in range(count, 0, -1))
    writer.add(
        "take the", contrasted(ours, *passed), "of", words.number(count), noun, _position(scene)
    )
    _end_with_road(writer, scene, apart=True, ramp=False)


def _exit(writer: Writer, scene: Scene) -> None:
    sign = scene.act.sign
    number = words.exit_number(sign.exit_number) if sign and sign.exit_number else None
    if number:
        british = writer.country in ("GB", "IE")
        writer.add("take the exit at junction" if british else "take exit", number)
    else:
        writer.add("take the exit")
    writer.add(_position(scene))
    _end_with_road(writer, scene, apart=True, ramp=False)


def _merge(writer: Writer, scene: Scene) -> None:
    name = road_name(writer, scene.act.road) or road_name(writer, scene.act.toward)
    if name and not same_road(writer, scene.act.approach, scene.act.road):
        writer.sentence("merge with", refer(writer, name))
    elif scene.act.road.kind is RoadKind.HIGHWAY:
        writer.sentence("merge onto the highway")
    else:
        writer.sentence("merge with the traffic")


def _u_turn(writer: Writer, scene: Scene) -> None:
    act = scene.act
    writer.add("make a", _U_TURN)
    name = road_name(writer, act.road)
    if name and act.heading is not None:
        bearing = 90 * round(act.heading / 90)
        bound = contrasted(words.compass(bearing, "bound"), words.compass(bearing + 180, "bound"))
        writer.clause()
        writer.sentence("to go", bound, "on", refer(writer, name))
    else:
        _end_with_road(writer, scene)


def _rotary_noun(writer: Writer, act: Act) -> Constituent:
    if act.exit is None and act.rotary is None:
        return item("rotary", "small roundabout")
    return item("rotary", "rotary" if writer.locale.says_rotary else "roundabout")


def _rotary(writer: Writer, scene: Scene) -> None:
    act = scene.act
    noun = _rotary_noun(writer, act)
    again = noun.referent in writer.focus.evoked("rotary")
    writer.note(noun)
    writer.add("you'll come to", *(("another", given(noun)) if again else ("a", noun)))
    name = road_name(writer, act.rotary)
    if name and any(word.text.lower().endswith(_ROTARY_WORDS) for word in name.words):
        writer.clause()
        writer.add(refer(writer, name))
    writer.sentence()
    with writer.segment("go round the rotary"):
        if act.exit is None and act.rotary:
            writer.sentence("stay in it")
            return
        if act.exit is None:
            _add_turn(writer, scene)
            writer.add("there")
            _end_with_road(writer, scene, apart=True)
            return
        which = counted(writer, act.exit, "exit")
        if act.far_side:
            writer.clause("keep to your road through the middle of it", tight=False)
            writer.clause("and on the far side")
            if act.degrees_round is not None:
                # Straight on would be leaving it, and the count starts once we are in it.
                inward = Direction.RIGHT if writer.locale.drives_on_left else Direction.LEFT
                writer.clause("turn", side(writer, inward), "into it")
                writer.add("and")
        if act.degrees_round is None or act.far_side:
            writer.add("take the", which)
            _end_with_road(writer, scene, apart=True)
            return
        far = next((text for limit, text in _WAY_ROUND if act.degrees_round < limit), "all the way")
        onward = road_name(writer, act.road)
        if onward and act.road.kind is not RoadKind.RAMP:
            writer.clause(f"go {far} around it to the", which, tight=False)
            if same_road(writer, act.approach, act.road) and onward.referent in writer.mentioned:
                writer.sentence("and continue on", refer(writer, onward))
                return
            writer.add("and turn")
        else:
            writer.clause(f"go {far} around it", tight=False)
            writer.add("and take the", which)
        _end_with_road(writer, scene)


def leave_rotary(writer: Writer, act: Act, count: int) -> None:
    """Set off from inside a rotary."""
    noun = _rotary_noun(writer, act)
    writer.note(noun)
    writer.clause("go around the", noun, tight=False)
    writer.add("and take the", counted(writer, count, "exit"))
    _end_with_road(writer, Scene(act), apart=True)


def _board(writer: Writer, act: Act) -> None:
    name = road_name(writer, act.road)
    if name is None:
        writer.sentence("take the ferry")
        return
    spoken = [word.text.lower() for word in name.words]
    writer.sentence(
        "take" if spoken[0] == "the" else "take the", name, "" if "ferry" in spoken else "ferry"
    )


def _ferry(writer: Writer, scene: Scene) -> None:
    _board(writer, scene.act)
    if scene.act.duration_s:
        with writer.segment("say how long the crossing is"):
            writer.sentence("the crossing takes about", words.duration(scene.act.duration_s))


_SCHEMAS: dict[ActType, Callable[[Writer, Scene], None]] = {
    ActType.TURN: _turn,
    ActType.T_JUNCTION: _turn,
    ActType.CONTINUE: _turn,
    ActType.FORK: _fork,
    ActType.ENTER: _enter,
    ActType.EXIT: _exit,
    ActType.MERGE: _merge,
    ActType.ROTARY: _rotary,
    ActType.U_TURN: _u_turn,
    ActType.FERRY: _ferry,
}

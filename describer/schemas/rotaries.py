"""The schemas for a rotary: arriving at one, and setting off from inside one."""

from __future__ import annotations

from describer import words
from describer.schemas.choice import CuedAct
from describer.schemas.cues import counted
from describer.schemas.onward import ANOTHER_M, add_turn, end_with_road
from describer.schemas.references import (
    Constituents,
    given,
    in_focus,
    item,
    refer,
    road_name,
    same_road,
    side,
)
from describer.schemas.writer import Writer
from describer.tour import Act
from describer.words.abbreviations import word_set
from talker.discourse import Constituent

# A ring often carries only the name of a street through it, which is no name for the rotary.
_ROTARY_WORDS = tuple(
    word_set(
        "circle circus kreisel largo platz praca prassa rotary rotonda rotunda roundabout square"
    )
)


def _noun(writer: Writer, act: Act) -> Constituent:
    if act.exit is None and act.rotary is None:
        return item("rotary", "small roundabout")
    return item("rotary", "rotary" if writer.locale.says_rotary else "roundabout")


def say_rotary(writer: Writer, cued: CuedAct, *, announced: bool = False) -> None:
    """`announced`: the rotary gets a sentence of its own, and the way round it is a level down."""
    act = cued.act
    noun = _noun(writer, act)
    again = noun.referent in writer.focus.evoked("rotary")
    writer.note(noun)
    announced |= bool(cued.before and (act.far_side or (act.exit is None and act.rotary)))
    if announced:
        writer.add("you'll come to", *(("another", given(noun)) if again else ("a", noun)))
    else:
        soon = cued.before and cued.gap_m < ANOTHER_M
        writer.add("at the", "next" if again and soon else "", given(noun) if again else noun)
    name = road_name(writer, act.rotary) if cued.before else None
    if name and any(word.text.lower().endswith(_ROTARY_WORDS) for word in name.words):
        writer.clause()
        writer.add(refer(writer, name))
    # "It" would now be the rotary.
    writer.last_road = None
    if announced:
        writer.sentence()
        with writer.segment("go round the rotary"):
            _say_way_round(writer, cued, tight=False)
    else:
        writer.clause()
        _say_way_round(writer, cued, tight=True)


def _say_way_round(writer: Writer, cued: CuedAct, *, tight: bool) -> None:
    act = cued.act
    if act.exit is None and act.rotary:
        writer.sentence("stay in it")
    elif act.exit_in_doubt and (name := road_name(writer, act.road)):
        writer.sentence("follow it around to", refer(writer, name))
    elif act.exit is None:
        add_turn(writer, cued)
        end_with_road(writer, cued)
    else:
        if act.far_side:
            writer.clause("go through the middle", tight=False)
            if act.degrees_round is None:
                writer.clause("and on the far side")
            else:
                # Straight on would be leaving it, and the count starts once we are in it.
                writer.clause("turn", side(writer, writer.locale.across_traffic), "on the far side")
                writer.add("and")
        writer.add("take the", _which(writer, cued, act.exit))
        name = road_name(writer, act.road)
        stays = name and not act.sign and same_road(writer, act.approach, act.road)
        if name and stays and in_focus(writer, name):
            # The road was just named, and the count tells the way.
            writer.note(name)
            writer.last_road = None
            writer.sentence()
        else:
            end_with_road(writer, cued, apart=True, ramp=False, tight=tight)


def _which(writer: Writer, cued: CuedAct, count: int) -> Constituents:
    if cued.before is None:
        return words.constituents(words.ordinal(count), "exit")
    return counted(writer, count, "exit")


def leave_rotary(writer: Writer, act: Act, count: int) -> None:
    """Set off from inside a rotary."""
    noun = _noun(writer, act)
    writer.note(noun)
    writer.clause("go around the", noun, tight=False)
    writer.add("and take the", counted(writer, count, "exit"))
    end_with_road(writer, CuedAct(act), apart=True, ramp=False)

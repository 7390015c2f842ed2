"""The wording of the four kinds of cue."""

from __future__ import annotations

from describer import words
from describer.schemas.choice import STRUCTURES, CuedAct
from describer.schemas.references import (
    Constituents,
    contrasted,
    given,
    item,
    just_named,
    refer,
    road_name,
    same_road,
)
from describer.schemas.writer import Writer
from describer.tour import SIDES, Cue, Direction, Feature, Relation, RoadKind
from describer.words.abbreviations import word_set
from talker.discourse import Constituent, Status, Word

_PREPOSITIONS = {Relation.AT: "at", Relation.AFTER: "just after", Relation.BEFORE: "just before"}
_COUNTABLE = {
    Feature.TRAFFIC_LIGHT: "light",
    Feature.STOP_SIGN: "stop sign",
    Feature.INTERSECTION: "intersection",
}
_STRUCTURE_WORDS = {
    Feature.BRIDGE: word_set("bridge brucke causeway most pont ponte puente viaduct viaduto"),
    Feature.TUNNEL: word_set("tonnel tunel tunnel underpass"),
}
_VERBS = {
    Feature.BRIDGE: "crossing",
    Feature.CROSS_STREET: "crossing",
    Feature.RAILWAY: "crossing",
    Feature.TUNNEL: "passing through",
}
_HAZARDS = {
    Feature.TOLL: "there's a toll ahead",
    Feature.FORD: "there's a ford ahead",
    Feature.UNPAVED: "the road is unpaved",
}
_OFF_ROAD = (RoadKind.PATH, RoadKind.CYCLE_TRACK)
# Past this share of a stretch, a thing that is passed is near enough to the act to announce it.
_LATE = 0.7
_ENGLISH_SPEAKING = (None, "US", "CA", "GB", "IE", "AU", "NZ", "SG", "ZA")
_THE_T = (*words.fixed("the"), Constituent("T", (Word("T"),)))
# A longer name says what the place is by itself.
_BRAND_WORDS, _BRAND_LETTERS = 2, 8


def counted(writer: Writer, count: int, noun: str) -> Constituents:
    """As in "SECOND light": set against the ones that come first, and any other just counted."""
    rivals = [other for other in writer.evoked("counted") if other.written.endswith(noun)]
    this, *passed = (
        item("counted", f"{words.ordinal(place).written} {noun}") for place in range(count, 0, -1)
    )
    marked = contrasted(this, *passed, *rivals)
    writer.note(this)
    if noun in SIDES and not rivals:
        # The earlier turnings would make the side given, but the hearer has not heard it yet.
        return (marked[0], *(part._replace(status=Status.NEW) for part in marked[1:]))
    return marked


def cue_noun(writer: Writer, cue: Cue, article: str = "the") -> Constituents:
    """What a cue points at, as a noun phrase."""
    name = road_name(writer, cue.road)
    if cue.what in _COUNTABLE:
        if cue.count and article == "the":
            return words.fixed("the") + counted(writer, cue.count, _COUNTABLE[cue.what])
        if since := road_name(writer, cue.since):
            return words.fixed(f"the next {_COUNTABLE[cue.what]} after") + refer(writer, since)
        if name:
            return words.fixed(f"the {_COUNTABLE[cue.what]} at") + refer(writer, name)
        return words.fixed(f"{article} {_COUNTABLE[cue.what]}")
    if cue.what in _STRUCTURE_WORDS:
        return _structure(writer, cue, article)
    if cue.what is Feature.RAILWAY:
        american = writer.country in ("US", "CA", None)
        return words.fixed("the railroad tracks" if american else "the railway")
    if cue.what is Feature.LANDMARK:
        return _landmark(writer, cue, article)
    if cue.what is Feature.END_OF_ROAD or name is None:
        return words.fixed("the end of the road")
    return refer(writer, name)


def _structure(writer: Writer, cue: Cue, article: str) -> Constituents:
    """A bridge often carries only the street's name, which is no name for the bridge."""
    text = cue.landmark or (cue.road and (cue.road.english_name or cue.road.name))
    name = words.name(text, writer.country) if text else None
    endings = tuple(_STRUCTURE_WORDS[cue.what])
    if name and any(word.text.lower().endswith(endings) for word in name.words):
        return refer(writer, name)
    return words.fixed(f"{article} {cue.what}")


def is_bridge_name(name: Constituent) -> bool:
    """Mill Bridge and Ponte Nova are, and Bridge Street is not."""
    first, last = (name.words[at].text.lower() for at in (0, -1))
    bridges = _STRUCTURE_WORDS[Feature.BRIDGE]
    return last in bridges or (first in bridges and name.words[0].language is not None)


def _landmark(writer: Writer, cue: Cue, article: str) -> Constituents:
    name = words.name(cue.landmark, writer.country) if cue.landmark else None
    # "It" would now be the landmark.
    writer.last_road = None
    category = " ".join(words.spell(cue.category or ""))
    if name is None:
        vowel = article == "a" and category.startswith(("a", "e", "i", "o"))
        return words.fixed(f"{'an' if vowel else article} {category}")
    noun = "station" if category == "gas station" else category
    spoken = " ".join([word.text.lower() for word in name.words])
    says_what = noun.rpartition(" ")[2] in spoken or noun.endswith(spoken.rpartition(" ")[2])
    if spoken == category:
        # A name that is only a common noun takes the article: the Post Office.
        return (*words.fixed("the"), name)
    plain = says_what or spoken.startswith("the ")
    # Abroad, a name may say what the place is in words that we do not know. A brand does not.
    brand = category == "gas station" and len(spoken) <= _BRAND_LETTERS
    plain = plain or not (brand or writer.country in _ENGLISH_SPEAKING)
    if plain or len(name.words) > _BRAND_WORDS or "'" in spoken:
        return (name,)
    # Like "Street", the common noun is weak: the SHELL station.
    weak = Constituent(noun, tuple(Word(text, stressed=False) for text in noun.split()))
    return (*words.fixed("the"), name, weak)


def add_action_cue(writer: Writer, cued: CuedAct, cue: Cue, *, followed: bool) -> None:
    """Say when to act. `followed`: the last sentence was about the road that we are on."""
    if cue.what is Feature.END_OF_ROAD:
        add_road_end(writer, cued, followed=followed)
    elif cue.count and cue.what not in _COUNTABLE and cue.relation is Relation.AFTER:
        writer.add("after", cue_noun(writer, cue))
        if not cued.counts_after:
            writer.clause()
            writer.add("at the", counted(writer, cue.count, "intersection"))
    else:
        writer.add(_PREPOSITIONS[cue.relation], cue_noun(writer, cue))


def add_road_end(writer: Writer, cued: CuedAct, *, followed: bool, alone: bool = False) -> None:
    """Say that the act is where our road ends. `alone`: the driver is almost there."""
    road = cued.act.approach or (cued.before.road if cued.before else None)
    name = road_name(writer, road)
    way = "the path" if road and road.kind in _OFF_ROAD else "the road"
    if road and road.kind is RoadKind.RAMP and not alone:
        writer.add("at the end of the ramp")
    elif cued.act.name_goes_on or same_road(writer, road, cued.act.road):
        writer.add("at", _THE_T)
    elif alone:
        writer.add("at the end of", way)
    else:
        it = followed and name and just_named(writer, name)
        writer.add("when it ends" if it else f"when {way} ends")


def add_passing(writer: Writer, cue: Cue, *, last: bool, gap_m: float) -> None:
    """A confirming cue, as in "crossing Oak Street on the way". `last`: no other follows it."""
    writer.add(_VERBS.get(cue.what, "passing"), cue_noun(writer, cue, "a"))
    if cue.what is Feature.LANDMARK and cue.side in SIDES:
        writer.add(f"on your {cue.side}")
    elif last and (cue.what in STRUCTURES or cue.distance_m < _LATE * gap_m):
        writer.add("on the way")
    if cue.what is not Feature.CROSS_STREET:
        writer.last_road = None


def say_hazards(writer: Writer, cued: CuedAct) -> None:
    """Tell of a toll, a ford or an unpaved road on the way to an act."""
    for cue in cued.warnings:
        if cue.what in _HAZARDS:
            later = cue.what is Feature.UNPAVED and cue.relation is Relation.AFTER
            writer.sentence("part of" if later else "", _HAZARDS[cue.what])


def look_alike(writer: Writer, cued: CuedAct) -> Constituent | None:
    """The name of the turning before ours that could be taken for it."""
    cue = cued.warning(Feature.LOOK_ALIKE)
    return road_name(writer, cue.road) if cue else None


def say_advice(writer: Writer, cued: CuedAct, *, sharp_said: bool) -> None:
    """What follows an action, a level down: its warnings, its lanes and its failure cue."""
    lanes = cued.act.lanes
    sharp = cued.warning(Feature.SHARP_TURN) and not sharp_said
    wrong_side = cued.warning(Feature.LEFT_EXIT, Feature.RIGHT_EXIT)
    if not (sharp or wrong_side or cued.failure or lanes):
        return
    with writer.segment("avoid a mistake"):
        if sharp:
            writer.sentence("it's a sharp turn")
        if lanes:
            place = "middle" if lanes.side is Direction.STRAIGHT else lanes.side.side
            if lanes.count > 1:
                writer.sentence("use the", words.number(lanes.count), place, _weak("lanes"))
            else:
                writer.sentence("use the", place, _weak("lane"))
        elif wrong_side:
            place = "left" if wrong_side.what is Feature.LEFT_EXIT else "right"
            writer.sentence("get into the", given(item("side", place)), "lane early")
        if cued.failure:
            _say_failure(writer, cued.failure, cued.action)


def _weak(text: str) -> Constituent:
    return Constituent(text, (Word(text, stressed=False),))


def _say_failure(writer: Writer, cue: Cue, action: Cue | None) -> None:
    if cue.what is Feature.NAME_CHANGE:
        writer.clause("if the road becomes", cue_noun(writer, cue))
    else:
        article = "another" if action and action.what is cue.what else "a"
        writer.clause("if you reach", cue_noun(writer, cue, article))
    writer.sentence("you've gone too far")

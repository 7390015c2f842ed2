"""The part of the dialogue that gets a place from the caller, and then a route between two."""

from __future__ import annotations

from describer.prompts import call, places, trip
from describer.prompts.keys import CHOICES, NO, YES, Command
from describer.prompts.places import OPENING_LETTERS, Way
from directions.errors import NoRoute
from directions.phone.directory import Directory
from directions.phone.state import Entry, Stage, State
from directions.phone.turn import Move
from talker.discourse import Discourse

FEW = len(CHOICES)
LONGEST_NUMBER = 6
_MOST_LETTERS = 24


def take(directory: Directory, state: State, keys: str) -> Move:
    """A choice or pound; or, while typing, a run of digits that may end in pound."""
    digits, finished = keys.rstrip(Command.NEXT), keys.endswith(Command.NEXT)
    match state.stage:
        case Stage.WAY if keys in CHOICES:
            return _begin(directory, state, list(Way)[CHOICES.index(keys)])
        case Stage.NUMBER if 0 < len(digits.lstrip("0")) <= LONGEST_NUMBER:
            return _take_number(directory, state, digits.lstrip("0"))
        case Stage.LETTERS if digits or state.entry.keys:
            spelled = (state.entry.keys + digits)[:_MOST_LETTERS]
            return _narrow(directory, _at(state, Stage.LETTERS, keys=spelled), finished=finished)
        case Stage.NAME | Stage.PLACE:
            return _take_choice(directory, state, keys)
        case Stage.CONFIRMATION if keys == YES:
            return _accept(directory, state)
        case Stage.CONFIRMATION if keys == NO:
            return _reject(directory, state)
    return Move(state, (call.WRONG_KEY,), missed=True)


def hear(directory: Directory, state: State, speech: str) -> Move:
    """A whole place, as a recognizer wrote it down."""
    heard = state._replace(entry=Entry(said=speech))
    return _look_up(directory, heard) or Move(anew(state), (places.UNKNOWN_PLACE,))


def back(state: State) -> State:
    """The question before, with what was given since forgotten."""
    entry = state.entry
    if state.stage in (Stage.NAME, Stage.PLACE) and entry.item:
        return _at(state, state.stage, item=entry.item - FEW)
    if state.stage is Stage.WAY:
        # Going back from the first question undoes "start over".
        resumes = not state.to_destination and state.destination is not None
        return state._replace(stage=Stage.STEP if resumes else Stage.WAY, to_destination=False)
    if state.stage is Stage.NUMBER or entry.said:
        return anew(state)
    if entry.keys:
        return _respell(state)
    if entry.first_street:
        return _at(_respell(state), Stage.LETTERS, first_street="")
    return _at(state, Stage.NUMBER, name="") if entry.way is Way.ADDRESS else anew(state)


def anew(state: State) -> State:
    return state._replace(stage=Stage.WAY, entry=Entry())


def _at(state: State, stage: Stage, **changes: str | int) -> State:
    return state._replace(stage=stage, entry=state.entry._replace(**changes))  # type: ignore[arg-type]


def _respell(state: State) -> State:
    return _at(state, Stage.LETTERS, keys="", refused=0, name="", item=0)


def _begin(directory: Directory, state: State, way: Way) -> Move:
    if way is Way.NAME and not directory.has_named_places:
        return Move(state, (places.NO_NAMED_PLACES,))
    if way is Way.ADDRESS and not directory.has_addresses:
        return Move(state, (places.NO_ADDRESSES,))
    stage = Stage.NUMBER if way is Way.ADDRESS else Stage.LETTERS
    return Move(state._replace(stage=stage, entry=Entry(way)))


def _take_number(directory: Directory, state: State, number: str) -> Move:
    state = _at(state, Stage.LETTERS, number=number)
    # The street is known already if it lacked the number that was given first.
    return _choose_name(directory, state, state.entry.name) if state.entry.name else Move(state)


def _narrow(directory: Directory, state: State, *, finished: bool = False) -> Move:
    """Ask for another letter, or offer the names as soon as they are few."""
    entry = state.entry
    finished = finished or len(entry.keys) == _MOST_LETTERS
    # The caller was asked for these keys, and one that was still to come would cut the menu short.
    if not finished and len(entry.keys) < OPENING_LETTERS:
        return Move(state)
    shortlist = directory.shortlist(entry)
    if not shortlist.names:
        return Move(_respell(state), (_unknown(entry),))
    if not (finished or shortlist.alike or len(shortlist.names) <= FEW):
        return Move(state)
    remarks = (places.NEAR_MISS,) if shortlist.corrected and not entry.refused else ()
    if len(shortlist.names) == 1 and not _wants_second_street(entry):
        move = _look_up(directory, _at(state, Stage.NAME, name=shortlist.names[0]))
        if move:
            return Move(move.state, remarks)
    return Move(_at(state, Stage.NAME, item=0), remarks)


def _unknown(entry: Entry) -> Discourse:
    if entry.way is Way.NAME:
        return places.UNKNOWN_NAME
    return places.UNKNOWN_CROSSING if entry.first_street else places.UNKNOWN_STREET


def _wants_second_street(entry: Entry) -> bool:
    return entry.way is Way.CROSSING and not entry.first_street


def _take_choice(directory: Directory, state: State, key: str) -> Move:
    entry = state.entry
    names = directory.shortlist(entry).names if state.stage is Stage.NAME else None
    count = len(directory.places(entry) if names is None else names)
    if key == Command.NEXT:
        if entry.item + FEW < count:
            return Move(_at(state, state.stage, item=entry.item + FEW))
        return _refuse_places(directory, state) if names is None else _refuse(directory, state)
    item = entry.item + CHOICES.index(key)
    if item >= count:
        return Move(state, (call.WRONG_KEY,), missed=True)
    if names is None:
        return Move(_at(state, Stage.CONFIRMATION, item=item))
    return _choose_name(directory, state, names[item])


def _choose_name(directory: Directory, state: State, name: str) -> Move:
    if _wants_second_street(state.entry):
        second = _at(_respell(state), Stage.LETTERS, first_street=name)
        crossing = directory.shortlist(second.entry).names
        if not crossing:
            return Move(_respell(state), (places.NO_CROSSINGS,))
        return Move(_at(second, Stage.NAME) if len(crossing) <= FEW else second)
    chosen = _at(state, state.stage, name=name)
    if move := _look_up(directory, chosen):
        return move
    if state.entry.way is Way.ADDRESS:
        return Move(_at(chosen, Stage.NUMBER), (places.UNKNOWN_NUMBER,))
    return Move(anew(state), (places.UNKNOWN_PLACE,))


def _look_up(directory: Directory, state: State) -> Move | None:
    found = directory.places(state.entry)
    if not found:
        return None
    return Move(_at(state, Stage.CONFIRMATION if len(found) == 1 else Stage.PLACE, item=0))


def _refuse(directory: Directory, state: State) -> Move:
    """None of the names is right. If they fit the keys exactly, a key may have been wrong."""
    entry = state.entry
    if not entry.keys:
        return Move(back(state), (places.NO_OTHERS,))
    if directory.shortlist(entry).corrected:
        return Move(_respell(state), (_unknown(entry),))
    doubted = _at(state, Stage.LETTERS, refused=len(entry.keys), name="", item=0)
    if not directory.shortlist(doubted.entry).names:
        return Move(_respell(state), (_unknown(entry),))
    move = _narrow(directory, doubted)
    return Move(doubted, (places.KEEP_SPELLING,)) if move.state.typing else move


def _refuse_places(directory: Directory, state: State) -> Move:
    if state.entry.said:
        return Move(anew(state), (places.NO_OTHERS,))
    if len(directory.shortlist(state.entry).names) > 1:
        return Move(_at(state, Stage.NAME, name="", item=0))
    return _refuse(directory, state)


def _reject(directory: Directory, state: State) -> Move:
    if len(directory.places(state.entry)) > 1:
        return Move(_at(state, Stage.PLACE, item=state.entry.item // FEW * FEW))
    return Move(anew(state)) if state.entry.said else _refuse_places(directory, state)


def _accept(directory: Directory, state: State) -> Move:
    place = directory.places(state.entry)[state.entry.item].place
    if not state.to_destination or state.origin is None:
        return Move(anew(state)._replace(origin=place, destination=None, to_destination=True))
    try:
        tour = directory.trip(state.origin, place).tour
    except NoRoute:
        return Move(anew(state), (trip.NO_ROUTE,))
    if len(tour.acts) == 1:
        return Move(anew(state), (trip.SAME_PLACE,))
    return Move(anew(state)._replace(stage=Stage.SUMMARY, destination=place, act=0))

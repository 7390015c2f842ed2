"""Prompts about the call itself: its opening, its commands, its mishaps and its end."""

from __future__ import annotations

from collections.abc import Iterable

from describer.prompts.forms import menu, statement
from describer.prompts.keys import Command
from describer.tour import Locale
from talker.discourse import Discourse

WELCOME = statement("welcome to spoken directions")
LOST_TRACK = statement("sorry", "I lost track of this call", "so let's start again")
STARTING_OVER = statement("let's start over")
SLOWER = statement("I'll speak more slowly")
USUAL_SPEED = statement("back to the usual speed")
NO_KEY = statement("I didn't hear a key")
WRONG_KEY = statement("that key does nothing here")
NOT_UNDERSTOOD = statement("sorry", "I didn't catch that")
GIVING_UP = statement("I'll let you go now", "but please call again any time")
GOODBYE = statement("goodbye")

_PURPOSES = {
    Command.NEXT: "to carry on",
    Command.HELP: "for help at any time",
    Command.BACK: "to go back",
    Command.REPEAT: "to hear it again",
    Command.SLOWER: "for slower speech",
    Command.TOP: "to take the route from the top",
    Command.RETURN: "for the return trip",
    Command.START_OVER: "to start over",
    Command.HOW_FAR: "to hear how far is left",
}


def commands(offered: Iterable[Command], locale: Locale) -> Discourse:
    return menu([([_PURPOSES[command]], command) for command in offered], locale)

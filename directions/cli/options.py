"""Options that several commands share."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from directions.planner import Planner

if TYPE_CHECKING:
    from argparse import _SubParsersAction

    from talker import Speaker

    Commands = _SubParsersAction[Any]
else:
    Commands = Any


def add_command(
    commands: Commands, name: str, run: Callable[[Namespace], None], summary: str
) -> ArgumentParser:
    parser: ArgumentParser = commands.add_parser(name, help=summary, description=summary)
    parser.set_defaults(run=run)
    return parser


def variable(name: str) -> str | None:
    return os.environ.get(f"DIRECTIONS_{name}") or None


def add_map_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--map",
        default=variable("MAP"),
        metavar="M",
        help="an OSM or GraphML file, or a prepared map (default: the sample town)",
    )
    parser.add_argument(
        "--units",
        choices=["imperial", "metric"],
        default=variable("UNITS"),
        help="default: those of the map's country",
    )
    parser.add_argument(
        "--drive-on",
        choices=["left", "right"],
        default=variable("DRIVE_ON"),
        help="the side of the road (default: that of the map's country)",
    )


def open_planner(options: Namespace) -> Planner:
    left = None if options.drive_on is None else options.drive_on == "left"
    return Planner.open(options.map, options.units, left, progress=True)


def add_voice_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--voice",
        default=variable("VOICE") or "default",
        metavar="V",
        help="default, a Piper model's path, or gtts (which sends the text to Google)",
    )
    parser.add_argument(
        "--lexicon", default=variable("LEXICON"), metavar="FILE", help="your own pronunciations"
    )
    parser.add_argument("--rate", type=float, default=1.0, help="speed, from 0.5 to 2 (default: 1)")
    parser.add_argument("--plain", action="store_true", help="leave the voice its own intonation")


def make_speaker(options: Namespace) -> Speaker:
    from directions.maps.library import home
    from talker import DiskCache, Lexicon, Speaker

    return Speaker(
        options.voice,
        lexicon=Lexicon.load(options.lexicon) if options.lexicon else None,
        rate=options.rate,
        plain=options.plain,
        cache=DiskCache(home() / "phrases"),
    )

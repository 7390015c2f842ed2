"""The commands map get, map build, map list, map info and map remove."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from directions.cli.options import Commands, add_command, variable
from directions.cli.output import as_json
from directions.errors import MapError
from directions.maps.extra import maps_extra
from directions.printable import printable
from directions.progress import progress_bar
from directions.route import ATTRIBUTION
from directions.routing.modes import PROFILES
from directions.store import library
from directions.store.modes import in_mode
from directions.store.summary import summary


def add_commands(commands: Commands) -> None:
    parser = commands.add_parser("map", help="Fetch, prepare, list and remove maps.")
    actions = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    parser = add_command(actions, "get", _get, "Download a map, and prepare it.")
    parser.add_argument(
        "source",
        metavar="PLACE",
        help='a place such as "Cambridge, MA", a box west,south,east,north, or an extract\'s URL',
    )
    _add_target_options(parser)
    for service, job in (("nominatim", "finds the place"), ("overpass", "sends its roads")):
        parser.add_argument(
            f"--{service}-url",
            default=variable(f"{service.upper()}_URL"),
            metavar="URL",
            help=f"the server that {job} (default: the public one)",
        )

    parser = add_command(actions, "build", _build, "Prepare a map from a file.")
    parser.add_argument("file", type=Path, metavar="FILE", help="an OSM or GraphML file")
    _add_target_options(parser)

    add_command(actions, "list", _list, "List the prepared maps, with their size on disk.")

    parser = add_command(actions, "info", _info, "Tell what a map holds.")
    parser.add_argument("map", metavar="M", help="a file, or a prepared map's name")
    parser.add_argument("--format", choices=["text", "json"], default="text", help="default: text")

    parser = add_command(actions, "remove", _remove, "Delete a prepared map, but not its source.")
    parser.add_argument("map", metavar="M", help="its name, or the file that it was prepared from")


def _add_target_options(parser: ArgumentParser) -> None:
    target = parser.add_mutually_exclusive_group()
    target.add_argument("--name", help="what --map will call it (default: after its source)")
    target.add_argument("--output", type=Path, metavar="FILE", help="write it here instead")
    parser.add_argument(
        "--mode",
        action="append",
        default=[],
        type=str.lower,
        choices=PROFILES,
        help="prepare this mode now, and not on its first trip; may be given again",
    )


def _get(options: Namespace) -> None:
    with maps_extra("Downloading a map"):
        from directions.store.fetch import download

    source = options.source.strip()
    name = options.name or download.default_name(source)
    target = options.output or library.stored_path(name)
    servers = download.Servers(options.nominatim_url, options.overpass_url)
    with progress_bar() as progress:
        found = download.get_map(source, target, servers, progress)
    print(f"Downloaded {found}. Map data {ATTRIBUTION}, under the ODbL.")
    _finish(target, options.output or name, options.mode)


def _build(options: Namespace) -> None:
    name = options.name or library.name_for(options.file.name)
    target = options.output or library.stored_path(name)
    with progress_bar() as progress:
        library.build_map(options.file, target, progress)
    _finish(target, options.output or name, options.mode)


def _finish(target: Path, name: str | Path, modes: Sequence[str]) -> None:
    for mode in modes:
        with progress_bar() as progress:
            in_mode(library.open_map(target), PROFILES[mode], progress)
    print(printable(f"Prepared {target}\nUse it with --map {name}"))


def _list(options: Namespace) -> None:
    paths = library.stored_maps()
    if not paths:
        print("No maps are prepared yet. See `directions map get` and `directions map build`.")
    for path in paths:
        try:
            source = library.read_info(path)["source"]
            origin = source["path"] if source else "downloaded"
        except MapError as error:
            origin = str(error)
        name = path.name.removesuffix(library.SUFFIX)
        megabytes = sum(file.stat().st_size for file in library.map_files(path)) / 1e6
        print(printable(f"{name:<28} {megabytes:7.1f} MB  {origin}"))


def _remove(options: Namespace) -> None:
    name, size = library.remove_map(options.map)
    print(printable(f"Removed {name}, which frees {size / 1e6:.1f} MB."))


def _info(options: Namespace) -> None:
    with progress_bar() as progress:
        facts = summary(library.open_map(options.map, progress))
    if options.format == "json":
        print(as_json(facts))
        return
    for key, value in facts.items():
        shown = ", ".join(map(str, value)) if isinstance(value, list) else value
        print(printable(f"{key.replace('_', ' '):<14} {'none' if shown is None else shown}"))

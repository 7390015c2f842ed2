"""Small maps drawn in text, run through the real import.

Each letter or digit of a drawing is a node. Other marks only help the eye. North is up.

    town = Drawn('''
        a---b---c
            |
            d
    ''', {"abc": "Elm Street", "bd": {"name": "Mill Road", "oneway": "yes"}})
    town.route("a", "d").text
"""

import math
import tempfile
import textwrap
import xml.etree.ElementTree as ET
from functools import cached_property
from pathlib import Path

from directions import Navigator
from directions.maps.osm_file import read_osm
from directions.planner import Planner
from directions.store.prepared import PreparedMap, prepare

# (lat, lon) of a drawing's top left corner.
OHIO = (40.0, -83.0)
MASSACHUSETTS = (42.3, -71.8)
ENGLAND = (52.5, -1.5)
GERMANY = (50.5, 9.5)

METRES_PER_DEGREE = 111_195.0


class Drawn:
    """`ways` maps node letters to a name or to tags; a way is residential unless it says otherwise.

    `restrictions` holds (kind or tags, from way, via node or list of ways, to way).
    A column is `scale` metres wide and a row twice as tall, as characters are.
    """

    def __init__(self, drawing, ways, *, nodes=None, restrictions=(), scale=25, at=OHIO):
        self.ways = {
            key: {"highway": "residential", **({"name": tags} if isinstance(tags, str) else tags)}
            for key, tags in ways.items()
        }
        self.nodes, self.restrictions = nodes or {}, restrictions
        step = scale / METRES_PER_DEGREE
        self.points = {
            mark: (
                round(at[0] - 2 * row * step, 7),
                round(at[1] + column * step / math.cos(math.radians(at[0])), 7),
            )
            for row, line in enumerate(textwrap.dedent(drawing).strip("\n").splitlines())
            for column, mark in enumerate(line)
            if mark.isalnum()
        }

    def xml(self):
        root = ET.Element("osm", version="0.6")
        way_ids = {key: number for number, key in enumerate(self.ways, 1)}

        def add(kind, number, tags, **attributes):
            element = ET.SubElement(root, kind, id=str(number), version="1", **attributes)
            for key, value in tags.items():
                if value is not None:
                    ET.SubElement(element, "tag", k=key, v=value)
            return element

        for mark, (lat, lon) in self.points.items():
            add("node", ord(mark), self.nodes.get(mark, {}), lat=str(lat), lon=str(lon))
        for key, tags in self.ways.items():
            way = add("way", way_ids[key], tags)
            for mark in key:
                ET.SubElement(way, "nd", ref=str(ord(mark)))
        for number, (tags, source, via, target) in enumerate(self.restrictions, 1):
            tags = {"restriction": tags} if isinstance(tags, str) else tags
            relation = add("relation", number, {"type": "restriction", **tags})
            vias = (
                [("node", ord(via))] if isinstance(via, str) else [("way", way_ids[w]) for w in via]
            )
            members = [("way", way_ids[source], "from"), ("way", way_ids[target], "to")]
            for kind, ref, role in [*members, *((*member, "via") for member in vias)]:
                ET.SubElement(relation, "member", type=kind, ref=str(ref), role=role)
        ET.indent(root)
        return ET.tostring(root, encoding="unicode")

    def write(self, path):
        path.write_text(self.xml(), encoding="utf-8")
        return path

    @cached_property
    def navigator(self):
        """In memory, since storing the map would take as long as preparing it."""
        with tempfile.TemporaryDirectory() as folder:
            extract = read_osm(self.write(Path(folder, "drawn.osm")), lambda _: None)
        return Navigator(Planner(PreparedMap(prepare(extract, "drawn"))))

    def route(self, origin, destination, via="", **options):
        """A single letter stands for its point; longer text is looked up."""
        origin, destination, *via = (self.points.get(p, p) for p in (origin, destination, *via))
        return self.navigator.route(origin, destination, via=via, **options)

    def heard(self, *trip, **options):
        """What the driver is told between the start and the stop, act by act."""
        return [act["text"] for act in self.route(*trip, **options).to_dict()["acts"][1:-1]]

    def passes(self, *trip, **options):
        """The letters of the nodes that the route goes through."""
        marks = {(lon, lat): mark for mark, (lat, lon) in self.points.items()}
        line = self.route(*trip, **options).to_dict()["geometry"]["coordinates"]
        return "".join(marks.get(tuple(point), "") for point in line)

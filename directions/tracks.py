"""A route's JSON as GeoJSON and GPX, for maps and navigation devices."""

from __future__ import annotations

import re
import xml.etree.ElementTree as ET
from collections.abc import Mapping
from typing import Any

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def geojson(route: Mapping[str, Any]) -> dict[str, Any]:
    """The line, then a point for each act."""
    whole = {key: route[key] for key in ("distance_m", "duration_s", "text", "streets", "notes")}
    features = [{"type": "Feature", "geometry": route["geometry"], "properties": whole}]
    for act in route["acts"]:
        point = {"type": "Point", "coordinates": act["location"]}
        details = {key: value for key, value in act.items() if key != "location"}
        features.append({"type": "Feature", "geometry": point, "properties": details})
    return {"type": "FeatureCollection", "features": features, "attribution": route["attribution"]}


def gpx(route: Mapping[str, Any]) -> str:
    """GPX 1.1: a route with a point for each act, and a track of the whole line."""

    def point(parent: ET.Element, tag: str, location: list[float]) -> ET.Element:
        return ET.SubElement(parent, tag, lat=f"{location[1]:.7f}", lon=f"{location[0]:.7f}")

    root = ET.Element(
        "gpx", version="1.1", creator="spoken-directions", xmlns="http://www.topografix.com/GPX/1/1"
    )
    ET.SubElement(ET.SubElement(root, "metadata"), "desc").text = route["attribution"]
    steps = ET.SubElement(root, "rte")
    for act in route["acts"]:
        step = point(steps, "rtept", act["location"])
        for tag, text in (("name", act["street"]), ("desc", act["text"]), ("type", act["type"])):
            if text:
                ET.SubElement(step, tag).text = _NOT_XML.sub("", text)
    line = ET.SubElement(ET.SubElement(root, "trk"), "trkseg")
    for location in route["geometry"]["coordinates"]:
        point(line, "trkpt", location)
    ET.indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + ET.tostring(root, encoding="unicode")

"""From what a user types to a place."""

from __future__ import annotations

from collections.abc import Mapping

from directions.errors import PlaceNotFound
from directions.geo import Array
from directions.maps.arrays import Arrays
from directions.maps.grid import Grid
from directions.maps.network import Network
from directions.maps.region import Region
from directions.places.place import Place


def build_places(network: Network, grid: Grid, region: Region) -> Arrays:
    return {}


class PlaceFinder:
    def __init__(
        self, arrays: Mapping[str, Array], network: Network, grid: Grid, region: Region
    ) -> None:
        self._network = network

    def find(self, text: str, limit: int = 10) -> list[Place]:
        return [self.locate(text)]

    def locate(self, text: str) -> Place:
        try:
            lat, lon = map(float, text.split(","))
        except ValueError:
            raise PlaceNotFound(f"No place matches {text!r}.") from None
        return Place.at(lat, lon)

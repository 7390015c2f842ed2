"""Where to go: driving directions from OpenStreetMap."""

from directions.errors import (
    AmbiguousPlace,
    DirectionsError,
    MapError,
    NoRoute,
    PlaceNotFound,
    RouterError,
)
from directions.narration import Narration, read
from directions.navigator import Comparison, Navigator
from directions.places.place import Place
from directions.route import Route

__all__ = [
    "AmbiguousPlace",
    "Comparison",
    "DirectionsError",
    "MapError",
    "Narration",
    "Navigator",
    "NoRoute",
    "Place",
    "PlaceNotFound",
    "Route",
    "RouterError",
    "read",
]

"""What the describer takes in: the acts of a trip, with what a driver sees on the way."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from describer.travel import BY_CAR, CrossingKind, Obstacle, Travel


class ActType(StrEnum):
    START = "start"
    STOP = "stop"
    TURN = "turn"
    T_JUNCTION = "t-junction"
    CONTINUE = "continue"
    FORK = "fork"
    ENTER = "enter"
    EXIT = "exit"
    MERGE = "merge"
    ROTARY = "rotary"
    U_TURN = "u-turn"
    FERRY = "ferry"
    CROSS = "cross"
    STEPS = "steps"
    ELEVATOR = "elevator"
    DISMOUNT = "dismount"


class Direction(StrEnum):
    STRAIGHT = "straight"
    LEFT = "left"
    RIGHT = "right"
    SLIGHT_LEFT = "slight left"
    SLIGHT_RIGHT = "slight right"
    SHARP_LEFT = "sharp left"
    SHARP_RIGHT = "sharp right"

    # Left, right or straight, without the degree.
    side: Direction


for _direction in Direction:
    _direction.side = Direction(_direction.rpartition(" ")[2])

SIDES = (Direction.LEFT, Direction.RIGHT)
SHARP = (Direction.SHARP_LEFT, Direction.SHARP_RIGHT)


class Units(StrEnum):
    IMPERIAL = "imperial"
    METRIC = "metric"


@dataclass(frozen=True, slots=True)
class Locale:
    """The local conventions that change the words."""

    units: Units = Units.IMPERIAL
    drives_on_left: bool = False
    # ISO 3166 code, where known.
    country: str | None = "US"
    # New England's word for a roundabout.
    says_rotary: bool = False

    @property
    def across_traffic(self) -> Direction:
        """The side of oncoming traffic, and of the fast lane."""
        return Direction.RIGHT if self.drives_on_left else Direction.LEFT


class RoadKind(StrEnum):
    # Limited access: known by its number.
    HIGHWAY = "highway"
    RAMP = "ramp"
    STREET = "street"
    # A driveway, alley or parking aisle.
    SERVICE = "service"
    FERRY = "ferry"
    PATH = "path"
    # A path beside a street. It bears the street's name, as a cycle track there does.
    SIDEWALK = "sidewalk"
    CYCLE_TRACK = "cycle track"
    STEPS = "steps"
    SQUARE = "square"


# The kinds that are not roads.
PATHS = (RoadKind.PATH, RoadKind.SIDEWALK, RoadKind.CYCLE_TRACK, RoadKind.STEPS, RoadKind.SQUARE)


class Road(NamedTuple):
    """A road as the map names it. Turning that into words is the describer's job."""

    name: str | None = None
    # One route number, such as "I 83": the one that the trip follows longest.
    ref: str | None = None
    kind: RoadKind = RoadKind.STREET
    english_name: str | None = None
    ipa: str | None = None


@dataclass(frozen=True, slots=True)
class Sign:
    """What is posted at an exit, ramp or fork."""

    exit_number: str | None = None
    refs: tuple[str, ...] = ()
    destinations: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Lanes:
    """The lanes that lead our way, where others do not."""

    # Left, right, or straight for the middle.
    side: Direction
    count: int


class CueKind(StrEnum):
    ACTION = "action"
    CONFIRMATION = "confirmation"
    WARNING = "warning"
    FAILURE = "failure"


class Feature(StrEnum):
    """What a cue points at."""

    TRAFFIC_LIGHT = "traffic light"
    STOP_SIGN = "stop sign"
    END_OF_ROAD = "end of road"
    # A side street on the side of our turn: "the second right".
    TURNING = "turning"
    # Any place where another street meets ours, and the stretch between two in a grid.
    INTERSECTION = "intersection"
    BLOCK = "block"
    LANDMARK = "landmark"
    BRIDGE = "bridge"
    TUNNEL = "tunnel"
    RAILWAY = "railway"
    CROSS_STREET = "cross street"
    NAME_CHANGE = "name change"
    SHARP_TURN = "sharp turn"
    LEFT_EXIT = "left exit"
    RIGHT_EXIT = "right exit"
    # The act follows the one before it at once.
    QUICK_TURN = "quick turn"
    # A turning on the same side, just before ours, with a name that could be taken for ours.
    LOOK_ALIKE = "look-alike"
    # An earlier ramp on the same side that its sign does not rule out.
    TWIN_RAMP = "twin ramp"
    # Another turning on the same side, a few metres before ours, that no name tells from it.
    TWIN_TURNING = "twin turning"
    TOLL = "toll"
    FORD = "ford"
    UNPAVED = "unpaved road"


class Relation(StrEnum):
    """Where the act lies, seen from the cue."""

    AT = "at"
    AFTER = "after"
    BEFORE = "before"


class Cue(NamedTuple):
    """Something true and visible on the way to an act, or just past it for a failure cue."""

    kind: CueKind
    what: Feature
    # The cross street, turning, bridge or tunnel; the road that ends; the road's new name.
    road: Road | None = None
    # A landmark's name, and what it is: "gas station", "church".
    landmark: str | None = None
    category: str | None = None
    # A confirming bridge has AFTER if the act comes right after it, and an unpaved road has it
    # if the stretch is paved for a while.
    relation: Relation = Relation.AT
    # Which light, sign, turning, intersection or block it is, counted from the act before.
    # After a street, bridge or tunnel: which turning on `side`, or with no side, which
    # intersection. With twin ramps, which ramp on `side`: from the act before; AFTER the exit for
    # `road`, or with the number `landmark`; or else among those with that number.
    count: int | None = None  # type: ignore[assignment]
    side: Direction | None = None
    # From the act before.
    distance_m: float = 0.0
    # An uncounted light is the next one after this street.
    since: Road | None = None

    @property
    def name(self) -> str | None:
        return self.landmark or ((self.road.name or self.road.ref) if self.road else None)


@dataclass(frozen=True, slots=True)
class Endpoint:
    """A place as the hearer knows it. All None for bare coordinates."""

    name: str | None = None
    house_number: str | None = None
    street: str | None = None
    # The second street, where the place is a crossing.
    cross_street: str | None = None


class Crossing(NamedTuple):
    """A street that a walker crosses."""

    road: Road
    kind: CrossingKind
    # The turn that is made to face it, if it does not lie straight ahead.
    turn: Direction | None = None
    island: bool = False


class Walk(NamedTuple):
    """What an act has for someone who walks, or who pushes a bicycle."""

    # Since the act before: whole blocks, where they can be counted, and a street to mention.
    blocks: int | None = None
    passed: Road | None = None
    # In order. On a start or a stop, the street between the place and the sidewalk.
    crossings: tuple[Crossing, ...] = ()
    # The turn after the last crossing. The act's own direction is that of all its turns together.
    last_turn: Direction | None = None
    # The act's turn as a clock position, with 12 straight ahead, where no street gives its line.
    clock: int | None = None
    # After the act, the hand on which the street's traffic is.
    street_side: Direction | None = None
    # That side is news: the walker joins a street here, or has it on the other hand from now on.
    new_side: bool = False
    # The side to which the walker sets off round a roundabout.
    round_side: Direction | None = None
    # The park that the way on enters, or "" for one with no name.
    park: str | None = None
    # Steps: "up" or "down" and how many, where mapped, and whether they are an escalator.
    climb: str | None = None
    step_count: int | None = None
    escalator: bool = False
    # From this act to the next.
    obstacles: tuple[Obstacle, ...] = ()
    # A cyclist gets off here, or back on, or both.
    dismount: bool = False
    remount: bool = False


class Act(NamedTuple):
    """One thing that the driver does.

    A via point is a stop act followed by a start act that keeps the heading.
    """

    type: ActType
    # On a start or stop, the side of the road that the place is on, facing the way we drive.
    direction: Direction | None = None
    # The road that the act leads onto. On a stop, the road that the place is on.
    road: Road = Road()
    # The road that we are on as we reach the act.
    approach: Road | None = None
    # (lon, lat)
    location: tuple[float, float] = (0.0, 0.0)
    # To the next act.
    distance_m: float = 0.0
    duration_s: float = 0.0
    # The part of `distance_m` that lies inside this act's own rotary, slip lane or U-turn.
    within_m: float = 0.0
    # Best first within each kind; confirmations in driving order.
    cues: tuple[Cue, ...] = ()
    # All that were passed since the act before, with this act's own.
    lights: int = 0
    stop_signs: int = 0
    # Compass bearing as we leave the act, in degrees.
    heading: float | None = None
    # Start and stop: the place.
    place: Endpoint | None = None
    # Start: the first street ahead. Onto a ramp or a nameless street: the road that it leads to.
    toward: Road | None = None
    one_way: bool = False
    # `road` runs beside a larger roadway of the same name.
    side_road: bool = False
    # At a T, one of the two ways has the name of `approach`, so that road does not end.
    name_goes_on: bool = False
    sign: Sign | None = None
    lanes: Lanes | None = None
    # Rotary: the exit to take (None on a mini-roundabout), degrees driven round it, its name.
    # A start inside a rotary has an exit too, and `road` is the road that it leads onto.
    exit: int | None = None
    degrees_round: float | None = None
    rotary: Road | None = None
    # Our road cuts across the rotary's middle, and the act is on its far side.
    far_side: bool = False
    # Drivers would count the exits differently, so the name of `road` must tell which is ours.
    exit_in_doubt: bool = False
    # Going straight on, the side to which the road is offset at the junction.
    jog: Direction | None = None
    walk: Walk | None = None
    # A fork whose branches spread so far that a driver sees a turn.
    wide: bool = False


class RoadSpan(NamedTuple):
    """A named road, and the metres from the tour's start between which it is driven."""

    road: Road
    from_m: float
    to_m: float


@dataclass(frozen=True, slots=True)
class Tour:
    """A start act, the acts between, and a stop act. A lone stop act means "already there"."""

    acts: tuple[Act, ...]
    locale: Locale = Locale()
    # False where the route came without its map: lights and landmarks are unknown, not absent.
    has_sights: bool = True
    # Every named road that is driven, though many need no word in the directions.
    road_spans: tuple[RoadSpan, ...] = ()
    travel: Travel = BY_CAR

    @property
    def distance_m(self) -> float:
        return sum(act.distance_m for act in self.acts)

    @property
    def duration_s(self) -> float:
        return sum(act.duration_s for act in self.acts)

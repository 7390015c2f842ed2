"""A profile: all that differs between one way of travelling and another."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from describer.travel import CrossingKind, Travel
from directions.maps.extract import Tags
from directions.maps.traffic import Traffic

# Far more than any detour, so that what costs this much is used only where there is no other way.
LAST_RESORT_S = 20_000.0


@dataclass(frozen=True, slots=True)
class Delays:
    """Seconds that the traveller really loses."""

    light_s: float = 0.0
    right_angle_s: float = 0.0
    across_traffic_s: float = 0.0
    u_turn_s: float = 0.0


@dataclass(frozen=True, slots=True)
class Charges:
    """Seconds that steer the search toward an easy route, but are no part of its duration."""

    instruction_s: float
    # More for a turning with no street sign, which is easily missed.
    nameless_s: float
    turning_back_s: float
    # Given a way's tags and whether it is travelled as drawn: what its cost is multiplied by, and
    # the charge for entering it from a way that has none, or another.
    factor: Callable[[Tags, bool], float]
    entry_s: Callable[[Tags, bool], float]
    # For passing a node.
    node_s: Callable[[Tags], float]
    # A mistake among ramps is made at speed, and is slow to put right.
    ramp_fork_s: float = 0.0
    per_metre_s: float = 0.0


@dataclass(frozen=True, slots=True)
class Sidewalks:
    """For one who keeps to a side of each street: which side is best, and what crossing costs."""

    # What a side's cost is multiplied by, given the street's tags and whether it is the right side.
    factor: Callable[[Tags, bool], float]
    # Seconds for crossing a small street, a middling one and a big one.
    crossing_s: Mapping[CrossingKind, tuple[float, float, float]]


@dataclass(frozen=True, slots=True, kw_only=True)
class Timing:
    """The speeds, times and distances by which live guidance follows the traveller."""

    # Slower than this is at rest, and a faster jump between fixes is an error.
    moving_mps: float
    fastest_mps: float
    # Prompts are timed for at least this speed.
    slowest_mps: float
    # And after a turn or a wait, when the traveller speeds up again, for at least this.
    brisk_mps: float
    # An act's prompt ends this long before its place.
    lead_s: float
    # An act is first told at least this long before its place; at speed, up to twice as long.
    prepare_s: float
    # A fix this far from the route raises doubt, and one twice as far is plainly off it.
    astray_m: float
    # A stop is reached from this far; at speed, from up to twice as far.
    arrival_m: float
    # One who leaves the route this near to its end has turned in at the place.
    turned_in_m: float = 60.0
    # A stretch is confirmed if it would be silent for this long.
    long_stretch_s: float = 30.0
    # One who can stop and step back is never told too late, up to this far past an act.
    step_back_m: float = 0.0
    # A corner this near to the end has no act, so the place is told before the corner.
    last_corner_m: float = 0.0


class RouterNames(NamedTuple):
    """What outside routers call a mode: OSRM's profile, and Valhalla's costing and its type."""

    osrm: str
    costing: str
    type: str | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Profile:
    """Code asks the profile, and never tests the mode's name."""

    # Access, speeds, and which arms of a junction count as choices.
    traffic: Traffic
    delays: Delays
    charges: Charges
    # What the traveller notices, and so the words.
    travel: Travel
    router_names: RouterNames
    timing: Timing
    # None for one who keeps to the roadway.
    sidewalks: Sidewalks | None = None
    # A share of the speeds that `traffic` gives.
    pace: float = 1.0
    # A trip's end may move this far to keep off a way that has an entry charge, such as steps.
    end_slack_m: float = 0.0
    # Said of every route.
    caution: str | None = None

    @property
    def mode(self) -> str:
        return self.travel.mode

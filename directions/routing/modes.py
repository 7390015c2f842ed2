"""The five profiles: car, bike, foot, wheelchair and blind."""

from __future__ import annotations

from dataclasses import replace

from describer.travel import BY_CAR, CrossingKind, Obstacle, Travel
from directions.errors import DirectionsError
from directions.maps import cycling, walking
from directions.maps.driving import DRIVING
from directions.maps.selection import Tags, is_area
from directions.maps.ways import (
    PARK,
    ROAD_CLASSES,
    STREET_SIDE,
    Rank,
    is_ford,
    is_unpaved,
    road_class,
    speed_limit_kmh,
)
from directions.routing.profile import (
    LAST_RESORT_S,
    Charges,
    Delays,
    Profile,
    RouterNames,
    Sidewalks,
    Timing,
)

_FORD_S = 120.0
_CAR_PARKS = ("parking_aisle", "parking", "driveway", "drive-through")
_FAST_KMH = 65


def _ford_s(tags: Tags, forward: bool = True) -> float:
    return _FORD_S if is_ford(tags) else 0.0


CAR = Profile(
    DRIVING,
    Delays(light_s=7.0, right_angle_s=5.0, across_traffic_s=5.0, u_turn_s=20.0),
    Charges(
        instruction_s=27.0,
        nameless_s=10.0,
        turning_back_s=120.0,
        factor=lambda tags, _: 1.6 if road_class(tags)[0] == Rank.SERVICE else 1.0,
        # A car park is for arriving, not for cutting through.
        entry_s=lambda tags, _: 120.0 if tags.get("service") in _CAR_PARKS else _ford_s(tags),
        node_s=_ford_s,
        ramp_fork_s=50.0,
        per_metre_s=0.035,
    ),
    BY_CAR,
    RouterNames("driving", "auto"),
    Timing(
        moving_mps=2.0,
        fastest_mps=65.0,
        slowest_mps=5.0,
        brisk_mps=11.0,
        lead_s=4.0,
        prepare_s=22.0,
        astray_m=20.0,
        arrival_m=15.0,
    ),
)

# How much worse than a quiet street it is to ride in a road's traffic, and how much of that is
# left where the road has a lane or a track.
_TRAFFIC_STRESS = {
    Rank.MOTORWAY: 3.0,
    Rank.TRUNK: 2.0,
    Rank.PRIMARY: 1.0,
    Rank.SECONDARY: 0.6,
    Rank.TERTIARY: 0.2,
    Rank.SERVICE: 0.3,
}
_STRESS_LEFT = {None: 1.0, "track": 0.0, "lane": 0.35}


def _cycling_factor(tags: Tags, forward: bool) -> float:
    if cycling.is_pushed(tags, forward):
        return 6.0 if tags.get("highway") == "steps" else 2.0
    surface = 1.3 if is_unpaved(tags) else 1.0
    if tags.get("highway") not in ROAD_CLASSES:
        return surface * (0.85 if cycling.is_cycle_track(tags) else 1.1)
    fast = (speed_limit_kmh(tags, forward) or 0) > _FAST_KMH
    stress = _TRAFFIC_STRESS.get(road_class(tags)[0], 0.0) + 0.5 * fast + ("tunnel" in tags)
    return surface * (1 + stress * _STRESS_LEFT.get(cycling.lane(tags), 0.8))


BIKE = Profile(
    cycling.CYCLING,
    Delays(light_s=8.0, right_angle_s=2.0, across_traffic_s=4.0, u_turn_s=8.0),
    Charges(
        instruction_s=22.0,
        nameless_s=8.0,
        turning_back_s=40.0,
        factor=_cycling_factor,
        entry_s=lambda tags, forward: 150.0 if cycling.is_pushed(tags, forward) else _ford_s(tags),
        node_s=lambda tags: 60.0 if tags.get("barrier") == "kissing_gate" else _ford_s(tags),
    ),
    Travel("bike", verb="ride", gerund="riding"),
    RouterNames("cycling", "bicycle"),
    Timing(
        moving_mps=1.5,
        fastest_mps=25.0,
        slowest_mps=3.5,
        brisk_mps=5.0,
        lead_s=3.0,
        prepare_s=22.0,
        astray_m=20.0,
        arrival_m=12.0,
    ),
    end_slack_m=25.0,
)


def _walking_factor(tags: Tags, forward: bool) -> float:
    if tags.get("highway") == "service" or "indoor" in tags or tags.get("highway") == "corridor":
        return 1.2
    if tags.get("highway") == "cycleway" and "foot" not in tags:
        return 1.15
    return 0.9 if PARK in tags else 1.0


# How much worse than a sidewalk it is to walk in a road's traffic.
_NO_SIDEWALK = {Rank.MOTORWAY: 3.0, Rank.TRUNK: 3.0, Rank.PRIMARY: 1.5, Rank.SECONDARY: 1.0}


def _side_factor(tags: Tags, right: bool, *, care: float = 1.0) -> float:
    sidewalk, risk = walking.sidewalk_on(tags, right), _NO_SIDEWALK.get(road_class(tags)[0], 0.1)
    if sidewalk in ("separate", "median"):
        # The way to walk is mapped elsewhere, with its own kerbs and crossings.
        return 1 + care * (0.6 + risk)
    if sidewalk == "no":
        return 1 + care * risk
    if sidewalk is None:
        # A town's main street is likely to have a sidewalk, and a fast road or a tunnel is not.
        fast = (speed_limit_kmh(tags, True) or 0) > _FAST_KMH or tags.get("tunnel") == "yes"
        return 1 + care * risk * (0.7 if fast or tags["highway"].endswith("_link") else 0.12)
    return 1.0


def _walking_entry_s(tags: Tags, forward: bool) -> float:
    """A few more turns are better than even a short way in a main road's traffic."""
    main = walking.is_roadway(tags) and road_class(tags)[0] in _NO_SIDEWALK
    bare = main and all(walking.sidewalk_on(tags, right) == "no" for right in (False, True))
    return 240.0 if bare else _ford_s(tags)


_CROSSING_S = {
    CrossingKind.SOUND: (8.0, 12.0, 15.0),
    CrossingKind.SIGNALS: (8.0, 12.0, 15.0),
    CrossingKind.TRAFFIC_LIGHT: (8.0, 12.0, 15.0),
    CrossingKind.MARKED: (3.0, 8.0, 15.0),
    CrossingKind.UNDESCRIBED: (3.0, 10.0, 20.0),
    CrossingKind.UNMARKED: (3.0, 12.0, 35.0),
    CrossingKind.UNMAPPED: (3.0, 12.0, 40.0),
    CrossingKind.FORBIDDEN: (LAST_RESORT_S,) * 3,
}

FOOT = Profile(
    walking.WALKING,
    Delays(),
    Charges(
        instruction_s=80.0,
        nameless_s=8.0,
        turning_back_s=15.0,
        factor=_walking_factor,
        entry_s=_walking_entry_s,
        node_s=lambda tags: 30.0 if tags.get("highway") == "elevator" else _ford_s(tags),
    ),
    Travel("foot", verb="walk", gerund="walking", on_foot=True),
    RouterNames("walking", "pedestrian"),
    Timing(
        moving_mps=0.5,
        fastest_mps=10.0,
        slowest_mps=1.2,
        brisk_mps=1.2,
        lead_s=5.0,
        prepare_s=40.0,
        astray_m=25.0,
        arrival_m=10.0,
        turned_in_m=20.0,
        long_stretch_s=60.0,
        step_back_m=8.0,
        last_corner_m=19.0,
    ),
    Sidewalks(_side_factor, _CROSSING_S),
)

# Steps and a raised kerb stop a wheelchair, where the others may only be hard.
_OBSTACLE_S = {
    Obstacle.STEPS: 3 * LAST_RESORT_S,
    Obstacle.NARROW: LAST_RESORT_S,
    Obstacle.NOT_ACCESSIBLE: LAST_RESORT_S,
    Obstacle.RAISED_KERB: LAST_RESORT_S / 2,
    Obstacle.STEEP: LAST_RESORT_S / 4,
    Obstacle.ROUGH: LAST_RESORT_S / 8,
    Obstacle.KERB: 120.0,
}


def _obstacle_s(tags: Tags, forward: bool = True) -> float:
    obstacle = walking.obstacle(tags)
    return _OBSTACLE_S[obstacle] if obstacle else 0.0


WHEELCHAIR = replace(
    FOOT,
    charges=replace(
        FOOT.charges,
        factor=lambda tags, forward: 4 if _obstacle_s(tags) else _walking_factor(tags, forward),
        entry_s=lambda tags, forward: _obstacle_s(tags) + _walking_entry_s(tags, forward),
        node_s=_obstacle_s,
    ),
    travel=Travel("wheelchair", verb="go", gerund="going", on_foot=True, minds_obstacles=True),
    router_names=RouterNames("walking", "pedestrian", "wheelchair"),
    sidewalks=Sidewalks(lambda tags, right: _side_factor(tags, right, care=3), _CROSSING_S),
    pace=0.85,
    end_slack_m=25.0,
    caution="The map may lack steps, curbs and slopes, so this route may not be step-free.",
)


def _blind_factor(tags: Tags, forward: bool) -> float:
    """A street gives a line to follow, and an open square or a parking lot gives none."""
    if is_area(tags) or tags.get("highway") == "service" or is_unpaved(tags):
        return 1.6
    along_street = STREET_SIDE in tags or walking.is_roadway(tags)
    return _walking_factor(tags, forward) * (1.0 if along_street else 1.25)


BLIND = replace(
    FOOT,
    charges=replace(FOOT.charges, nameless_s=20.0, factor=_blind_factor),
    travel=Travel("blind", verb="walk", gerund="walking", on_foot=True, sighted=False),
    sidewalks=Sidewalks(
        lambda tags, right: _side_factor(tags, right, care=3),
        {
            CrossingKind.SOUND: (10.0, 15.0, 20.0),
            CrossingKind.SIGNALS: (15.0, 35.0, 70.0),
            CrossingKind.TRAFFIC_LIGHT: (15.0, 45.0, 90.0),
            CrossingKind.MARKED: (12.0, 80.0, 700.0),
            CrossingKind.UNDESCRIBED: (15.0, 100.0, 850.0),
            CrossingKind.UNMARKED: (20.0, 150.0, 1200.0),
            CrossingKind.UNMAPPED: (20.0, 150.0, 1200.0),
            CrossingKind.FORBIDDEN: (LAST_RESORT_S,) * 3,
        },
    ),
    pace=0.85,
    caution="The map may be wrong. These directions do not replace a cane, a dog or your judgment.",
)

PROFILES = {profile.mode: profile for profile in (CAR, BIKE, FOOT, WHEELCHAIR, BLIND)}


def profile_for(mode: str) -> Profile:
    """The profile of a mode, as a user names it."""
    if profile := PROFILES.get(str(mode).strip().lower()):
        return profile
    *others, last = PROFILES
    raise DirectionsError(f"The mode is {', '.join(others)} or {last}, not {mode!r}.")

"""The three ITU Regions: Radio Regulations, Nos. 5.3 to 5.9.

Region 1 lies between lines B and A, Region 3 between A and C, and Region 2 between C and B. Some countries belong
whole to one Region, whichever side of a line their land is on. A place near a boundary may be in either Region.
"""

from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from compliance.notation.wording import listed
from compliance.physics.arrays import DEG, Bools, Floats, floats, wrap_deg
from compliance.physics.earth import MEAN_RADIUS_KM, local_axes

REGIONS = (1, 2, 3)

# A place this near to a line, a border or a coast may be on either side. Our borders are good to a few kilometres.
TOLERANCE_KM = 20.0
# A platform, or an islet that our borders lack, may belong to a country this far away: 200 nautical miles.
OFFSHORE_KM = 370.0

_TROPIC_OF_CANCER_DEG = 23.44
_BERING_STRAIT_DEG = 191.02  # the border between the Diomede Islands, 168°59′W
# The corners of each line from south to north, as latitude and longitude east. Meridians lead on to the poles.
_LINE_A = ((_TROPIC_OF_CANCER_DEG, 60.0), (40.0, 40.0))
_LINE_B = ((-10.0, -20.0), (40.0, -50.0), (72.0, -10.0))
_LINE_C = ((10.0, 240.0), (10.0, 190.0), (50.0, 165.0), (65.5, _BERING_STRAIT_DEG))
_POINTS_A_LEG = 200

# Our borders draw Baikonur apart from Kazakhstan.
WHOLE_COUNTRIES = {
    1: ("ARM", "AZE", "GEO", "KAZ", "Baikonur", "KGZ", "MNG", "RUS", "TJK", "TUR", "TKM", "UKR", "UZB"),
    3: ("IRN",),
}


class _Box(NamedTuple):
    """Its longitudes count east, and may run on past 180°."""

    south: float
    north: float
    west: float
    east: float

    def holds(self, latitude_deg: Floats, longitude_deg: Floats) -> Bools:
        in_latitude = (latitude_deg >= self.south) & (latitude_deg <= self.north)
        return in_latitude & _between(longitude_deg, west_deg=self.west, east_deg=self.east)


# All the land in these is Russia's, and the sea is "the area to the north of" it, which is in Region 1 up to line C.
_NORTH_OF_RUSSIA = (_Box(south=64, north=90, west=30, east=170), _Box(south=66, north=90, west=-180, east=180))
# Only in these can one of the whole countries, with its offshore waters, lie across a line from its own Region.
_REACH_OF_WHOLE_COUNTRIES = (
    _Box(south=21, north=43, west=43, east=64),  # Iran
    _Box(south=34, north=66, west=39.5, east=90),  # from Türkiye to Kazakhstan
    _Box(south=38.9, north=66, west=90, east=192),  # Mongolia and the east of Russia
)
# Islands that countries of Regions 1 and 3 both claim. We take no side, so either Region is accepted.
_CLAIMED_FROM_BOTH_SIDES = (
    _Box(south=43.2, north=45.7, west=145.35, east=149),  # the southern Kurils
    _Box(south=25.8, north=26.35, west=54.95, east=55.4),  # Abu Musa and the Tunbs
)


def _between(longitude_deg: Floats, *, west_deg: Floats | float, east_deg: Floats | float) -> Bools:
    """The longitudes are within ±180°, and the two ends may run on past 180°E."""
    a_turn_on_deg = longitude_deg + 360
    as_given = (longitude_deg >= west_deg) & (longitude_deg <= east_deg)
    return as_given | ((a_turn_on_deg >= west_deg) & (a_turn_on_deg <= east_deg))


def _in_any(boxes: tuple[_Box, ...], latitude_deg: Floats, longitude_deg: Floats) -> Bools:
    return np.asarray(np.any([box.holds(latitude_deg, longitude_deg) for box in boxes], axis=0))


def _leg(start: tuple[float, float], end: tuple[float, float]) -> Floats:
    """Rows of latitude and longitude along a great circle, or along the parallel if both ends are on one."""
    (start_latitude, start_longitude), (end_latitude, _) = start, end
    if start_latitude == end_latitude:
        return floats([start, end])
    # Seen from the Earth's centre, the chord between the ends lies on their great circle.
    x, y, z = np.linspace(local_axes(*start).up, local_axes(*end).up, _POINTS_A_LEG).T
    latitude_deg = np.arctan2(z, np.hypot(x, y)) / DEG
    east_of_start_deg = wrap_deg(np.arctan2(y, x) / DEG - start_longitude)
    return np.column_stack([latitude_deg, start_longitude + east_of_start_deg])


@cache
def _traced(corners: tuple[tuple[float, float], ...]) -> Floats:
    return np.vstack([_leg(start, end) for start, end in pairwise(corners)])


class _Strip(NamedTuple):
    """The longitudes that are within the tolerance of a line, at the latitude of each place."""

    west_deg: Floats
    east_deg: Floats


def _strip(corners: tuple[tuple[float, float], ...], latitude_deg: Floats) -> _Strip:
    line_latitude_deg, line_longitude_deg = _traced(corners).T
    northward_deg = TOLERANCE_KM / MEAN_RADIUS_KM / DEG
    eastward_deg = northward_deg / np.cos(latitude_deg * DEG)
    to_the_south_deg = np.interp(latitude_deg - northward_deg, line_latitude_deg, line_longitude_deg)
    to_the_north_deg = np.interp(latitude_deg + northward_deg, line_latitude_deg, line_longitude_deg)
    return _Strip(
        west_deg=np.minimum(to_the_south_deg, to_the_north_deg) - eastward_deg,
        east_deg=np.maximum(to_the_south_deg, to_the_north_deg) + eastward_deg,
    )


def _by_the_lines(latitude_deg: Floats, longitude_deg: Floats) -> dict[int, Bools]:
    a, b, c = (_strip(line, latitude_deg) for line in (_LINE_A, _LINE_B, _LINE_C))
    from_b_to_a = _between(longitude_deg, west_deg=b.west_deg, east_deg=a.east_deg)
    from_a_to_c = _between(longitude_deg, west_deg=a.west_deg, east_deg=c.east_deg)
    from_c_to_b = _between(longitude_deg, west_deg=c.west_deg, east_deg=b.east_deg + 360)
    north_of_russia = from_a_to_c & _in_any(_NORTH_OF_RUSSIA, latitude_deg, longitude_deg)
    return {1: from_b_to_a | north_of_russia, 2: from_c_to_b, 3: from_a_to_c & ~north_of_russia}


def _with_whole_countries(by_lines: dict[int, Bools], latitude_deg: Floats, longitude_deg: Floats) -> dict[int, Bools]:
    # The borders bring in shapely, which most checks of stations do without.
    from compliance.geography.land import land_of, land_other_than

    lands = {region: land_of(names) for region, names in WHOLE_COUNTRIES.items()}
    in_whole_country = {
        region: land.is_near(latitude_deg, longitude_deg, TOLERANCE_KM) for region, land in lands.items()
    }
    other_land = land_other_than(WHOLE_COUNTRIES[1] + WHOLE_COUNTRIES[3])
    in_other_country = other_land.is_near(latitude_deg, longitude_deg, TOLERANCE_KM)
    at_sea = ~(in_whole_country[1] | in_whole_country[3] | in_other_country)
    is_claimed = _in_any(_CLAIMED_FROM_BOTH_SIDES, latitude_deg, longitude_deg)

    possible = {region: by_lines[region] & (in_other_country | at_sea) for region in REGIONS}
    for region, land in lands.items():
        possible[region] |= in_whole_country[region] | is_claimed
        possible[region][at_sea] |= land.is_near(latitude_deg[at_sea], longitude_deg[at_sea], OFFSHORE_KM)
    return possible


def possible_regions(latitude_deg: Floats, longitude_deg: Floats) -> dict[int, Bools]:
    """For each Region, the places that may lie in it. A place has one Region, or more than one near a boundary."""
    longitude_deg = wrap_deg(longitude_deg)
    possible = _by_the_lines(latitude_deg, longitude_deg)
    in_reach = _in_any(_REACH_OF_WHOLE_COUNTRIES, latitude_deg, longitude_deg)
    if in_reach.any():
        by_lines = {region: places[in_reach] for region, places in possible.items()}
        by_countries = _with_whole_countries(by_lines, latitude_deg[in_reach], longitude_deg[in_reach])
        for region in REGIONS:
            possible[region][in_reach] = by_countries[region]
    return possible


def may_lie_in_region_2(latitude_deg: Floats, longitude_deg: Floats) -> Bools:
    """No country belongs whole to Region 2, so the lines are enough to rule it out."""
    return _by_the_lines(latitude_deg, wrap_deg(longitude_deg))[2]


def regions_other_than(stated: int, latitude_deg: Floats, longitude_deg: Floats) -> dict[int, Bools]:
    """For each other Region, the places that may lie in it and clearly do not lie in the stated one."""
    possible = possible_regions(latitude_deg, longitude_deg)
    return {region: possible[region] & ~possible[stated] for region in REGIONS if region != stated}


def region_words(places_by_region: dict[int, Bools], index: int) -> str:
    """Where one of the places lies: "Region 1", or "Region 1 or 3". It is empty if that is in none of the Regions."""
    regions = [str(region) for region, places in places_by_region.items() if places[index]]
    return f"Region {listed(regions, 'or')}" if regions else ""

"""The Region of a group, which the database does not store."""

from collections.abc import Sequence

from compliance.geography.regions import REGIONS, possible_regions
from compliance.models.criteria import Criteria
from compliance.models.filings import TestPoint
from compliance.physics.arrays import floats
from compliance.readers.sns.frequencies import channel_of

Place = tuple[float, float]  # latitude and longitude


def _with_the_most(regions: list[int], counts: dict[int, int]) -> list[int]:
    most = max(counts[region] for region in regions)
    return [region for region in regions if counts[region] == most]


def _holding_most(regions: list[int], places: list[Place]) -> list[int]:
    if not places:
        return regions
    latitude_deg, longitude_deg = floats(places).T
    possible = possible_regions(latitude_deg, longitude_deg)
    return _with_the_most(regions, {region: int(possible[region].sum()) for region in regions})


def regions_served(points: Sequence[TestPoint]) -> list[int]:
    """Every Region that a test point may lie in."""
    possible = possible_regions(floats([each.latitude for each in points]), floats([each.longitude for each in points]))
    return [region for region in REGIONS if possible[region].any()]


def likely_regions(
    points: Sequence[TestPoint], boresight: Place | None, frequencies_mhz: list[float], criteria: Criteria
) -> list[int]:
    """The Region of most test points. The boresight settles a tie, and then the raster. More than one may be left.

    The band has no say, since a channel outside the band of its Region is what a check has to find.
    """
    regions = _holding_most(list(REGIONS), [(point.latitude, point.longitude) for point in points])
    if len(regions) > 1 and boresight:
        regions = _holding_most(regions, [boresight])
    on_raster = {
        region: sum(channel_of(mhz, region, criteria) is not None for mhz in frequencies_mhz) for region in regions
    }
    return _with_the_most(regions, on_raster)

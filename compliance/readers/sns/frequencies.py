"""A group's frequencies, held to the channel rasters and the bands of Appendix 30.

channel n is centred on first + spacing × (n − 1)
"""

from compliance.geography.regions import REGIONS
from compliance.models.criteria import Band, Criteria
from compliance.notation.wording import listed
from compliance.readers.sns.joins import Group
from compliance.readers.sns.tables import AssignmentRow, BeamRow

_ON_RASTER_WITHIN_MHZ = 0.005  # the rasters are given to 0.01 MHz
_LAST_CHANNEL = 200  # that a filing can hold
_MHZ_PER_UNIT = {"K": 0.001, "M": 1, "G": 1000}


def _frequency_mhz(row: AssignmentRow) -> float | None:
    if row.freq_mhz:
        return row.freq_mhz
    if row.freq_assgn and row.freq_sym in _MHZ_PER_UNIT:
        return round(row.freq_assgn * _MHZ_PER_UNIT[row.freq_sym], 6)
    return None


def frequencies_mhz(group: Group) -> list[float]:
    """Those that are given, in rising order."""
    return sorted({mhz for row in group.assignments if (mhz := _frequency_mhz(row)) is not None})


def lacks_a_frequency(group: Group) -> bool:
    return not group.assignments or any(_frequency_mhz(row) is None for row in group.assignments)


def in_words(frequencies: list[float]) -> str:
    return f"{listed([f'{mhz:.10g}' for mhz in frequencies])} MHz"


def channel_width_mhz(criteria: Criteria, region: int) -> float:
    return float(criteria["channels"].figures["width_mhz"][region - 1])


def channel_of(frequency_mhz: float, region: int, criteria: Criteria) -> int | None:
    """None off the raster. The raster runs on past the band, so that BSS-BAND can fail a channel there."""
    raster = criteria["channels"].figures
    first_mhz, spacing_mhz = raster["first_centre_mhz"][region - 1], raster["spacing_mhz"][region - 1]
    channel: int = round((frequency_mhz - first_mhz) / spacing_mhz) + 1
    off_mhz = abs(frequency_mhz - first_mhz - spacing_mhz * (channel - 1))
    if off_mhz <= _ON_RASTER_WITHIN_MHZ and 1 <= channel <= _LAST_CHANNEL:
        return channel
    return None


def band_mhz(region: int, criteria: Criteria) -> Band:
    return criteria["BSS-BAND"].band(f"region_{region}_band_mhz")


def _spans_mhz(group: Group, beam: BeamRow) -> list[Band] | None:
    """What the group occupies, or None if it may be anywhere."""
    half_width_mhz = abs(group.row.bdwdth or 0) / 1000 / 2
    spans = [(mhz - half_width_mhz, mhz + half_width_mhz) for mhz in frequencies_mhz(group)]
    if not lacks_a_frequency(group):
        return spans
    for row in (group.row, beam):
        if row.freq_min and row.freq_max:
            return [*spans, (row.freq_min, row.freq_max)]
    return None


def may_be_broadcasting(group: Group, beam: BeamRow, regions: list[int], criteria: Criteria) -> bool:
    """Whether the group reaches into the band of one of the Regions, or has a channel of any Region's Plan."""
    spans = _spans_mhz(group, beam)
    if spans is None:
        return True
    # No other Plan shares these bands, so a group of a Plan is held to them wherever it serves.
    regions = list(REGIONS) if group.row.plan_status else regions
    for region in REGIONS:
        low_mhz, high_mhz = band_mhz(region, criteria)
        if region in regions and any(start < high_mhz and end > low_mhz for start, end in spans):
            return True
        if any(low_mhz < mhz < high_mhz and channel_of(mhz, region, criteria) for mhz in frequencies_mhz(group)):
            return True
    return False


def where_it_lies(group: Group, beam: BeamRow) -> str:
    spans = _spans_mhz(group, beam) or []
    return f"{min(start for start, _ in spans):.10g}–{max(end for _, end in spans):.10g} MHz"

"""Which rules of Article 21 hold in a station's band, and how well that is established."""

import numpy as np

from compliance.models.basis import Basis
from compliance.models.criteria import Band, Rule
from compliance.notation.wording import listed
from compliance.physics.arrays import Bools, Ints
from compliance.rules.stations.bands import ANY_FREQUENCY, REGIONS, Emissions, InBand, inside, outside
from compliance.rules.stations.study import StationStudy

_POWER_LIMITS_ONLY = "power_limits_only_mhz"
_LISTS = ("everywhere_mhz", "footnote_mhz", *(f"region_{region}_mhz" for region in REGIONS))


def _added_by_project(table: Rule) -> list[Band]:
    return [band for key in _LISTS for band in outside(table.bands(key), table.shipped_bands(key))]


def changed_by_project(table: Rule) -> list[Band]:
    """The ranges that a project has added to a list of shared bands, or taken from it."""
    removed = [band for key in _LISTS for band in outside(table.shipped_bands(key), table.bands(key))]
    return _added_by_project(table) + removed


def _power_limits_only(table: Rule) -> list[Band]:
    """A band that a project adds to a list gets all the rules, unless the project also names these ranges itself."""
    if _POWER_LIMITS_ONLY in table.overridden:
        return table.bands(_POWER_LIMITS_ONLY)
    return outside(table.bands(_POWER_LIMITS_ONLY), _added_by_project(table))


def in_shared_bands_except(study: StationStudy, rows: Ints, excepted: list[Band], within: Band) -> InBand:
    """Which emissions overlap a shared band anywhere but in the excepted ranges."""
    possibly, certainly = np.zeros((2, len(rows)), bool)
    for part in outside([within], excepted):
        in_part = study.in_shared_bands(rows, within=part)
        possibly |= in_part.possibly
        certainly |= in_part.certainly
    return InBand(possibly=possibly, certainly=certainly)


def in_fully_shared_bands(study: StationStudy, rows: Ints, within: Band = ANY_FREQUENCY) -> InBand:
    """Those in which Nos. 21.2 and 21.4 hold, and not only Nos. 21.3 and 21.5."""
    return in_shared_bands_except(study, rows, _power_limits_only(study.criteria["shared_bands"]), within)


def _bands_by_basis(table: Rule, key: str, *, fully_shared: bool) -> dict[Basis, list[Band]]:
    """One of the table's lists in parts, from the weakest. What a project keeps of a shipped list keeps its basis."""
    bands, shipped = table.bands(key), table.shipped_bands(key)
    if fully_shared:
        bands = outside(bands, _power_limits_only(table))
        shipped = outside(shipped, table.shipped_bands(_POWER_LIMITS_ONLY))
    if table.confirmation:
        return {Basis.CONFIRMED: bands}
    kept = inside(bands, shipped)
    primary, unconfirmed = table.primary_mhz.get(key, []), table.unconfirmed_mhz.get(key, [])
    return {
        Basis.OVERRIDDEN: outside(bands, shipped),
        Basis.UNCONFIRMED: inside(kept, unconfirmed),
        Basis.SECONDARY: outside(kept, [*primary, *unconfirmed]),
        Basis.PRIMARY: inside(kept, primary),
    }


def _basis_in_region(table: Rule, emissions: Emissions, region: int, *, fully_shared: bool) -> Ints:
    """One band is enough to bring a rule in, so of several the surest counts. It is 0 for an emission in none."""
    if_possibly, if_certainly = np.zeros((2, len(emissions.centre_mhz)), np.uint8)
    # A footnote may not name the station's country, so its band counts only where no other does.
    for keys in (["footnote_mhz"], ["everywhere_mhz", f"region_{region}_mhz"]):
        parts = [part for key in keys for part in _bands_by_basis(table, key, fully_shared=fully_shared).items()]
        # From the weakest to the surest, so that a surer band overwrites a weaker one.
        for basis, bands in sorted(parts, reverse=True):
            if bands:
                in_band = emissions.in_bands(bands)
                if_possibly[in_band.possibly] = basis
                if_certainly[in_band.certainly] = basis
    return np.where(if_certainly > 0, if_certainly, if_possibly)


def _applied_region(study: StationStudy, rows: Ints, region: int) -> Bools:
    """The stations that are judged in a Region's bands."""
    if study.criteria.region in (None, region):
        return np.ones(len(rows), bool)
    if region in study.other_regions:
        return study.other_regions[region][rows]
    return np.zeros(len(rows), bool)


def _weakest_of_regions(study: StationStudy, rows: Ints, *, fully_shared: bool) -> Ints:
    """Any of the Regions may be the station's own, so the weakest counts. A weaker ``Basis`` is a greater number."""
    table, emissions = study.criteria["shared_bands"], study.emissions.take(rows)
    by_region = {
        region: _basis_in_region(table, emissions, region, fully_shared=fully_shared)
        * _applied_region(study, rows, region)
        for region in REGIONS
    }
    in_regions_1_3 = np.maximum(by_region[1], by_region[3])
    basis: Ints = np.maximum(in_regions_1_3, by_region[2])

    # A band that is less sure in Region 2 alone is no less sure for a station elsewhere.
    weaker_in_region_2 = np.flatnonzero((in_regions_1_3 > 0) & (by_region[2] > in_regions_1_3))
    if len(weaker_in_region_2):
        from compliance.geography.regions import may_lie_in_region_2

        sites = study.stations.pointing.take(rows[weaker_in_region_2])
        elsewhere = weaker_in_region_2[~may_lie_in_region_2(sites.latitude_deg, sites.longitude_deg)]
        basis[elsewhere] = in_regions_1_3[elsewhere]
    return basis


def band_basis(study: StationStudy, rows: Ints, *, fully_shared: bool) -> Ints:
    """The ``Basis`` of each station's shared band, for stations that may be in one."""
    table = study.criteria["shared_bands"]
    usual = Basis.CONFIRMED if table.confirmation else Basis.SECONDARY
    unusual_bands = [
        band
        for key in _LISTS
        for basis, bands in _bands_by_basis(table, key, fully_shared=fully_shared).items()
        if basis != usual
        for band in bands
    ]
    # Few stations lie in those, so this saves most of the work.
    unusual = study.emissions.take(rows).in_bands(unusual_bands).possibly
    basis = np.full(len(rows), usual, np.uint8)
    if unusual.any():
        basis[unusual] = _weakest_of_regions(study, rows[unusual], fully_shared=fully_shared)
    return basis


def _restrictions(study: StationStudy, rows: Ints) -> dict[int, str]:
    """By index, a remark for each emission whose band is shared by Region or by footnote."""
    table, emissions = study.criteria["shared_bands"], study.emissions.take(rows)
    everywhere = emissions.in_bands(table.bands("everywhere_mhz")).possibly
    by_footnote = emissions.in_bands(table.bands("footnote_mhz")).possibly
    in_region = {region: emissions.in_bands(table.bands(f"region_{region}_mhz")).possibly for region in REGIONS}
    remarks = {}
    for n in np.flatnonzero(~everywhere).tolist():
        regions = [str(region) for region in REGIONS if in_region[region][n]]
        if len(regions) == len(REGIONS):
            remarks[n] = "the band is listed for each of the three Regions"
            continue
        places = []
        if len(regions) == 1:
            places.append(f"in Region {regions[0]}")
        elif regions:
            places.append(f"in Regions {listed(regions)}")
        if by_footnote[n]:
            places.append("in the countries named by footnote")
        if places:
            remarks[n] = f"the band is shared only {listed(places)}"
    return remarks


def _whereabouts(study: StationStudy, rows: Ints) -> dict[int, str]:
    """By index, a remark for each station that does not lie in the stated Region."""
    if not study.other_regions:
        return {}
    from compliance.geography.regions import region_words

    return {
        n: f"the station lies in {own_region}, not in Region {study.criteria.region} as stated"
        for n, row in enumerate(rows.tolist())
        if (own_region := region_words(study.other_regions, row))
    }


def band_remarks(study: StationStudy, rows: Ints, *, fully_shared: bool) -> dict[int, str]:
    """By index, what a reader should know about a station's band. Most have no remark."""
    remarks = {n: [restriction] for n, restriction in _restrictions(study, rows).items()}
    unconfirmed = band_basis(study, rows, fully_shared=fully_shared) == Basis.UNCONFIRMED
    for n in np.flatnonzero(unconfirmed).tolist():
        remarks.setdefault(n, []).append("it is unconfirmed that the band is shared at this station")
    power_limits_only = study.in_shared_bands(rows).possibly & ~in_fully_shared_bands(study, rows).possibly
    for n in np.flatnonzero(power_limits_only).tolist():
        remarks.setdefault(n, []).append("Nos. 21.2 and 21.4 do not hold in this band")
    for n, whereabouts in _whereabouts(study, rows).items():
        remarks.setdefault(n, []).append(whereabouts)
    return {n: "; ".join(words) for n, words in remarks.items()}

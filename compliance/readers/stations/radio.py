"""Each row's bandwidth, power and antenna, and the contradictions among them."""

import re

import numpy as np

from compliance.models.quantities import QUANTITIES
from compliance.notation.numbers import parse_emissions
from compliance.notation.units import squash
from compliance.notation.wording import quoted
from compliance.physics import antennas
from compliance.physics.antennas import Envelope
from compliance.physics.arrays import Floats, Ints, decibels
from compliance.problems import InputError
from compliance.readers.files.sources import Library, Source
from compliance.readers.stations.envelopes import read_envelope
from compliance.readers.tables.records import Records

KEYS = frozenset(list(QUANTITIES)[list(QUANTITIES).index("frequency_mhz") :])

# Three figures that were each rounded can differ by this much and still be one link.
_LEVELS_AGREE_DB = 0.5
_WIDEST_SHARE = 0.2
_LEAST_EFFICIENCY = 0.1


def bandwidths(records: Records) -> tuple[Floats, Floats]:
    """The narrowest and the widest of each row's emissions."""
    stated = records.number("bandwidth_mhz")
    if not records.has("emission"):
        return stated, stated
    cells = records.text("emission").tolist()
    spans, faults = {"": (np.nan, np.nan)}, {}
    for cell in set(cells) - {""}:
        try:
            widths = parse_emissions(cell)
            # Registers write 00M0 for a bandwidth that they do not know.
            spans[cell] = (min(widths), max(widths)) if max(widths) else spans[""]
        except ValueError as error:
            spans[cell], faults[cell] = spans[""], str(error)
    if faults:
        bad = np.array([cell in faults for cell in cells])
        records.reject(bad, "emission", lambda row: f"{quoted(cells[row])} {faults[cells[row]]}")
    codes = {cell: code for code, cell in enumerate(spans)}
    narrowest, widest = np.array(list(spans.values()))[[codes[cell] for cell in cells]].T
    records.reject(
        (stated < narrowest * 0.99) | (stated > widest * 1.01),
        "bandwidth_mhz",
        lambda row: f"of {stated[row]:g} MHz contradicts the emission {quoted(cells[row])}",
    )
    return np.fmin(narrowest, stated), np.fmax(widest, stated)


def powers(records: Records, widest_mhz: Floats) -> tuple[Floats, Floats, Floats]:
    """E.i.r.p., power into the antenna, and gain. Any two give the third."""
    stated, gain = records.number("eirp_dbw"), records.number("gain_dbi")
    fed = records.number("power_dbw") - np.nan_to_num(records.number("feeder_loss_db"))
    summed = fed + gain
    records.reject(
        np.abs(stated - summed) > _LEVELS_AGREE_DB,
        "eirp_dbw",
        lambda row: f"of {stated[row]:.1f} dBW contradicts power + gain − feeder loss = {summed[row]:.1f} dBW",
    )
    # Within the rounding, the higher figure counts.
    eirp, fed = np.fmax(stated, summed), np.fmax(fed, stated - gain)
    implied, bounds = eirp - fed, QUANTITIES["gain_dbi"]
    records.reject(
        np.isnan(gain) & ((implied < bounds.low) | (implied > bounds.high)),
        "eirp_dbw",
        lambda row: f"and the power imply a gain of {implied[row]:.1f} dBi; {bounds.expected}",
    )
    density = records.number("eirp_density_dbw_mhz")
    mean = eirp - decibels(np.maximum(widest_mhz, 1))
    records.reject(
        density > eirp + _LEVELS_AGREE_DB,
        "eirp_density_dbw_mhz",
        lambda row: f"of {density[row]:.1f} dBW/MHz contradicts the whole e.i.r.p. of {eirp[row]:.1f} dBW",
    )
    records.reject(
        density < mean - _LEVELS_AGREE_DB,
        "eirp_density_dbw_mhz",
        lambda row: (
            f"of {density[row]:.1f} dBW/MHz contradicts e.i.r.p. and bandwidth: "
            f"the peak cannot be under their mean of {mean[row]:.1f} dBW/MHz"
        ),
    )
    return eirp, fed, np.where(np.isnan(gain), implied, gain)


def check_dish(records: Records, gain_dbi: Floats, widest_mhz: Floats) -> None:
    """Refuse figures that only a wrong unit explains."""
    frequency_mhz, diameter_m = records.number("frequency_mhz"), records.number("diameter_m")
    wavelength_m = antennas.wavelength_m(frequency_mhz / 1000)
    too_large = antennas.d_over_lambda_from_gain(gain_dbi) * wavelength_m > QUANTITIES["diameter_m"].high
    # Below 175 MHz the figure is also a fixed-service frequency in GHz, so the antenna has to vouch for it.
    unvouched = (frequency_mhz < 175) & ~((gain_dbi <= 20) & np.isnan(diameter_m))
    records.reject(
        unvouched | (too_large & (gain_dbi > 20) & (frequency_mhz < 1000)) | ((frequency_mhz < 175) & (widest_mhz > 3)),
        "frequency_mhz",
        lambda row: (
            f"of {frequency_mhz[row]:g} MHz is far too low for a dish; check the unit"
            + f": did you mean {frequency_mhz[row]:g} GHz?" * bool(frequency_mhz[row] >= 1)
        ),
    )
    records.reject(
        widest_mhz > _WIDEST_SHARE * frequency_mhz,
        "bandwidth_mhz" if records.has("bandwidth_mhz") else "emission",
        lambda row: f"of {widest_mhz[row]:g} MHz is over a fifth of the frequency; is it in kHz?",
    )
    size = diameter_m / wavelength_m
    ideal_dbi = 2 * decibels(np.pi * size)
    # Too large a diameter would narrow the main lobe and could earn a pass; too small a one cannot.
    records.reject(
        (gain_dbi < ideal_dbi + decibels(_LEAST_EFFICIENCY)) | (gain_dbi <= antennas.first_side_lobe_dbi(size)),
        "diameter_m",
        lambda row: (
            f"of {diameter_m[row]:g} m contradicts the gain of {gain_dbi[row]:g} dBi: "
            f"such a dish has about {ideal_dbi[row] - 2.2:.0f} dBi"
        ),
    )
    records.warn(
        gain_dbi > ideal_dbi + _LEVELS_AGREE_DB,
        "diameter_m",
        lambda row: f"of {diameter_m[row]:g} m cannot give {gain_dbi[row]:g} dBi; its wider lobe is used",
    )


def check_diffraction(records: Records) -> None:
    loss_db, toward_deg = records.number("diffraction_loss_db"), records.number("diffraction_toward_deg")
    records.reject(
        (loss_db > 0) & np.isnan(toward_deg),
        "diffraction_loss_db",
        lambda row: f"of {loss_db[row]:g} dB needs diffraction_toward_deg, the longitude of one relay position",
    )


def patterns(records: Records, source: Source, library: Library) -> tuple[Ints, tuple[Envelope, ...]]:
    """Each row's kind of pattern, and the measured envelopes that rows name."""
    if not records.has("pattern"):
        return np.full(len(records), antennas.F699, np.int32), ()
    cells = records.text("pattern").tolist()
    kinds: dict[str, int] = {}
    faults: dict[str, str] = {}
    envelopes: list[Envelope] = []
    for cell in dict.fromkeys(cells):
        if named := re.fullmatch(r"(?:rec)?(?:itur?)?f?(699|1245)\d?", squash(cell) or "699" * (not cell)):
            kinds[cell] = antennas.F699 if named[1] == "699" else antennas.F1245
            continue
        try:
            envelopes.append(read_envelope(library.follow(source, cell), records.log))
            kinds[cell] = antennas.FIRST_MEASURED + len(envelopes) - 1
        except InputError as error:
            kinds[cell], faults[cell] = -1, str(error.problems[0])
    kind = np.array([kinds[cell] for cell in cells], np.int32)
    records.reject(
        kind < 0,
        "pattern",
        lambda row: f"{quoted(cells[row])} is not F.699, F.1245 or a usable envelope ({faults[cells[row]]})",
    )
    return kind, tuple(envelopes)

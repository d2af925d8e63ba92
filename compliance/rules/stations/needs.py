"""The inputs that a rule needs, and which of them a station lacks."""

import math
from enum import Flag, auto

from compliance.notation.wording import listed
from compliance.rules.stations.study import StationStudy


class Needs(Flag):
    EIRP = auto()
    DENSITY = auto()
    ANTENNA_POWER = auto()
    PATTERN = auto()
    BANDWIDTH = auto()
    AIM = auto()
    POWER_CONTROL = auto()


def _missing_levels(study: StationStudy, row: int, needs: Needs) -> list[str]:
    """Any two of e.i.r.p., power and gain give the third, so this asks for the fewest that would do."""
    has_eirp = not math.isnan(study.stations.eirp_dbw[row])
    has_power = not math.isnan(study.stations.antenna_power_dbw[row])
    has_gain = not math.isnan(study.stations.gain_dbi[row])
    has_density = not math.isnan(study.density_dbw_mhz[row])

    missing = []
    needs_gain = Needs.PATTERN in needs
    needs_eirp = Needs.EIRP in needs or (Needs.DENSITY in needs and not has_density)
    if needs_eirp and not has_eirp:
        if has_power:
            needs_gain = True
        elif has_gain:
            missing.append("eirp_dbw (or power_dbw)")
        else:
            missing.append("eirp_dbw (or power_dbw and gain_dbi)")
    if Needs.ANTENNA_POWER in needs and not has_power:
        if has_eirp:
            needs_gain = True
        else:
            missing.append("power_dbw (or eirp_dbw and gain_dbi)")
    if needs_gain and not has_gain:
        missing.append("gain_dbi")
    return missing


def _missing_aim(study: StationStudy, row: int) -> list[str]:
    pointing = study.stations.pointing
    missing = []
    if math.isnan(pointing.azimuth_deg[row]) and not study.geometry.non_directional[row]:
        missing.append("azimuth_deg")
    if math.isnan(pointing.elevation_deg[row]):
        missing.append("elevation_deg (or the far end's altitude)")
    if math.isnan(pointing.altitude_m[row]):
        missing.append("altitude_m")
    return missing


def missing_inputs(study: StationStudy, row: int, needs: Needs) -> str:
    """What to give for a station that could not be evaluated, by the names of the columns."""
    missing = _missing_levels(study, row, needs)
    if Needs.BANDWIDTH in needs and not study.emissions.width_known[row]:
        missing.append("bandwidth_mhz (or emission)")
    if Needs.POWER_CONTROL in needs and math.isnan(study.stations.atpc_db[row]):
        missing.append("atpc_db")
    if Needs.AIM in needs:
        missing += _missing_aim(study, row)
    if not missing:
        # With every column filled, only the range of the reference patterns can be at fault.
        return "an antenna pattern for this frequency"
    return listed(missing)

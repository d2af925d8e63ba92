"""The limits of Article 21 of the Radio Regulations. All of them count power control at its most."""

from collections.abc import Callable
from typing import Any

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL, Verdicts, finite
from compliance.notation.wording import beside, east_west
from compliance.physics import keep_out
from compliance.physics.antennas import Antennas
from compliance.physics.arrays import Bools, Floats, Ints, Values
from compliance.physics.search import bisect
from compliance.rules.stations.study import StationStudy
from compliance.rules.stations.verdicts import Measured, is_exact, least_discrimination_db, verdicts_of

_NO_ARC = "the arc is below the horizon"


def _around_arc(study: StationStudy, rows: Ints) -> Callable[[Ints, Floats], Floats]:
    return lambda picked, needed_deg: keep_out.around_arc(study.stations.pointing.take(rows[picked]), needed_deg)


def _with_control(study: StationStudy, rows: Ints) -> list[str]:
    return [" at full power control" * (added > 0) for added in study.stations.atpc_db[rows].tolist()]


def _ceiling(
    study: StationStudy,
    rule: Rule,
    applies: tuple[Bools, Bools],
    limit_dbw: Values,
    needs: str,
    sure_limit_dbw: Values | None = None,
) -> Verdicts:
    """A plain upper limit on e.i.r.p. or on the power into the antenna."""
    stations, rows = study.stations, np.flatnonzero(applies[0])
    level, what = (
        (stations.eirp_dbw, "e.i.r.p.") if needs == "eirp" else (stations.antenna_power_dbw, "into the antenna")
    )
    value, limit = level[rows] + stations.atpc_db[rows], np.broadcast_to(limit_dbw, len(stations))[rows]
    sure_limit = limit if sure_limit_dbw is None else np.broadcast_to(sure_limit_dbw, len(stations))[rows]

    def describe(picked: Ints) -> list[str]:
        figures = zip(value[picked].tolist(), limit[picked].tolist(), _with_control(study, rows[picked]), strict=True)
        return [f"{beside(own, most)} dBW {what}{control} (limit {most:g})" for own, most, control in figures]

    margin = limit - value
    measured = Measured(rows, value, limit, margin, sure_limit - value, -margin, describe, needs, shared=True)
    return verdicts_of(study, rule, measured, applies[1])


def greatest_eirp(study: StationStudy, rule: Rule) -> Verdicts:
    return _ceiling(study, rule, study.occupancy.shared(), rule["limit_dbw"], "eirp")


def antenna_power(study: StationStudy, rule: Rule) -> Verdicts:
    low_band = rule.band("low_band_mhz")
    low, high = study.occupancy.shared(low_band), study.occupancy.shared((low_band[1], np.inf))
    limit, sure_limit = (
        np.minimum(np.where(in_low, rule["low_limit_dbw"], np.inf), np.where(in_high, rule["high_limit_dbw"], np.inf))
        for in_low, in_high in zip(low, high, strict=True)
    )
    return _ceiling(study, rule, (low[0] | high[0], low[1] | high[1]), limit, "power", sure_limit)


def antenna_power_at_18_ghz(study: StationStudy, rule: Rule) -> Verdicts:
    return _ceiling(study, rule, study.occupancy.overlap([rule.band()]), rule["limit_dbw"], "power")


def _case_of_each(study: StationStudy, rule: Rule) -> tuple[Bools, Floats, Floats, Floats, Bools]:
    """Whether RR21-2 surely applies; the level, its threshold and the separation asked; and if it is a density."""
    count = len(study.stations)
    sure, by_density = np.zeros(count, bool), np.zeros(count, bool)
    level, threshold, asked_deg = (np.full(count, np.nan) for _ in range(3))
    for case, unit in (("low", "dbw"), ("mid", "dbw"), ("high", "dbw_mhz")):
        may, surely = study.occupancy.shared(rule.band(f"{case}_band_mhz"))
        own = (study.density_dbw_mhz if case == "high" else study.stations.eirp_dbw) + study.stations.atpc_db
        above, separation_deg = rule[f"{case}_above_{unit}"], rule[f"{case}_separation_deg"]
        # An emission that straddles two cases takes the one that asks the most of it.
        earlier = np.where(level <= threshold + EQUAL, 0, asked_deg)
        chosen = may & ~(earlier >= np.where(own <= above + EQUAL, 0, separation_deg))
        sure[chosen] = (surely & study.density_known if case == "high" else surely)[chosen]
        level[chosen], threshold[chosen], asked_deg[chosen] = own[chosen], above, separation_deg
        by_density[chosen] = case == "high"
    return sure, level, threshold, asked_deg, by_density


def off_the_arc(study: StationStudy, rule: Rule) -> Verdicts:
    sure, level, threshold, asked_deg, by_density = _case_of_each(study, rule)
    rows = np.flatnonzero(np.isfinite(asked_deg))
    level, threshold, asked_deg, by_density = level[rows], threshold[rows], asked_deg[rows], by_density[rows]
    separation_deg, longitude_deg = study.arc(rows)
    margin, excess_db = separation_deg - asked_deg, level - threshold
    exempt = (excess_db <= EQUAL) & ~(margin >= -EQUAL)

    def describe(picked: Ints) -> list[str]:
        columns = (separation_deg, longitude_deg, asked_deg, level, threshold, by_density, exempt)
        messages = []
        for separation, longitude, asked, own, above, density, free in zip(
            *(c[picked].tolist() for c in columns), strict=True
        ):
            unit = "dBW/MHz" if density else "dBW"
            where = (
                f"{beside(separation, asked, 2)}° off the arc at {east_west(longitude)}"
                if 0 <= separation < np.inf
                else ""
            )
            if free:
                messages.append(
                    f"{where}{where and '; '}at {beside(own, above)} {unit}, "
                    f"not above {above:g}, no separation is asked"
                )
            elif separation < asked - EQUAL:
                messages.append(
                    f"{where} with {beside(own, above)} {unit} (at least {asked:g}° is asked above {above:g})"
                )
            else:
                messages.append(f"{where} (at least {asked:g}° is asked above {above:g} {unit})" if where else _NO_ARC)
        return messages

    measured = Measured(
        rows,
        separation_deg,
        np.where(exempt, np.nan, asked_deg),
        np.where(exempt, np.inf, margin),
        np.where(excess_db > EQUAL, margin, np.nan),
        excess_db,
        describe,
        "eirp aim",
        shared=True,
        needed_deg=lambda picked: asked_deg[picked],
        keep_out=_around_arc(study, rows),
        details=lambda index: {"longitude_deg": finite(float(longitude_deg[index]))},
    )
    return verdicts_of(study, rule, measured, sure)


def _limit_near_arc_dbw(rule: Rule, from_arc_deg: Floats) -> Floats:
    return np.asarray(rule["limit_dbw"] + rule["slope_db_deg"] * np.maximum(from_arc_deg - rule["inner_deg"], 0))


def _worst_direction(rule: Rule, antennas: Antennas, separation_deg: Floats) -> tuple[Floats, Floats, Floats]:
    """Off-axis angle, discrimination and limit of the direction, between beam and arc, with the least room."""
    inner_deg, outer_deg = (np.maximum(separation_deg - rule[key], 0) for key in ("outer_deg", "inner_deg"))
    off_axis_deg = antennas.worst_flank_deg(inner_deg, outer_deg, rule["slope_db_deg"])
    return (
        off_axis_deg,
        antennas.discrimination_db(off_axis_deg),
        _limit_near_arc_dbw(rule, separation_deg - off_axis_deg),
    )


def eirp_near_arc(study: StationStudy, rule: Rule) -> Verdicts:
    may, sure = study.occupancy.shared(rule.band())
    rows = np.flatnonzero(may)
    eirp_dbw, separation_deg = (study.stations.eirp_dbw[rows] + study.stations.atpc_db[rows], study.arc(rows)[0])
    off_axis_deg, discrimination_db, limit = _worst_direction(
        rule, study.antennas(rows), np.minimum(separation_deg, 180)
    )
    exact = is_exact(off_axis_deg, discrimination_db) & np.isfinite(separation_deg)
    value = np.where(
        np.isinf(separation_deg), -np.inf, eirp_dbw - least_discrimination_db(off_axis_deg, discrimination_db)
    )
    limit = np.where(exact, limit, rule["limit_dbw"])
    margin = limit - value
    # With no pattern, the axis can still be judged.
    on_axis = np.where(separation_deg <= rule["outer_deg"], _limit_near_arc_dbw(rule, separation_deg), np.nan)
    axis_breaks = ~exact & (eirp_dbw > on_axis + EQUAL)
    shown_limit = np.where(axis_breaks, on_axis, limit)

    def describe(picked: Ints) -> list[str]:
        columns = (value, shown_limit, separation_deg, np.where(axis_breaks, 0, off_axis_deg), exact | axis_breaks)
        messages = []
        for own, most, separation, off_axis, known in zip(*(c[picked].tolist() for c in columns), strict=True):
            side = f"{off_axis:.2f}° off the beam" if off_axis else "on the axis"
            where = f"{side}, {separation - off_axis:.2f}° from the arc" if known else "in any direction"
            level = f"{'' if known else 'at most '}{beside(own, most)} dBW"
            messages.append(_NO_ARC if separation == np.inf else f"{level} {where} (limit {round(most, 2):g})")
        return messages

    def needed_deg(picked: Ints) -> Floats:
        antennas = study.antennas(rows[picked])

        def complies(trial_deg: Floats) -> Bools:
            _, below_db, most_dbw = _worst_direction(rule, antennas, trial_deg)
            return np.asarray(eirp_dbw[picked] - below_db <= most_dbw)

        angle_deg = bisect(complies, separation_deg[picked], 180.0, steps=22)
        return np.where(np.isnan(antennas.discrimination_db(angle_deg)), np.nan, angle_deg)

    def details(index: int) -> dict[str, Any]:
        return {"separation_deg": finite(float(separation_deg[index]))}

    most_margin = np.where(exact, margin, on_axis - eirp_dbw)
    measured = Measured(
        rows,
        value,
        shown_limit,
        margin,
        most_margin,
        -margin,
        describe,
        "eirp antenna aim",
        shared=True,
        needed_deg=needed_deg,
        keep_out=_around_arc(study, rows),
        details=details,
        margin=shown_limit - value,
    )
    return verdicts_of(study, rule, measured, sure)

"""The limits of Rec. ITU-R F.1249 on e.i.r.p. density toward the orbit."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL, Verdicts, finite
from compliance.notation.wording import beside, east_west
from compliance.physics import keep_out
from compliance.physics.arrays import Floats, Ints
from compliance.rules.stations import allowances
from compliance.rules.stations.study import StationStudy
from compliance.rules.stations.verdicts import Measured, is_exact, least_discrimination_db, verdicts_of


@dataclass(frozen=True)
class Credit:
    """A station's allowances toward every position, and what they are toward the worst one."""

    by_position_db: Floats
    diffraction_db: float
    gas_loss_db: float | None
    gas_db: float


@dataclass
class _Toward:
    """The density that stations send toward their worst point of the orbit."""

    study: StationStudy
    rule: Rule
    rows: Ints
    axis_dbw_mhz: Floats
    separation_deg: Floats
    longitude_deg: Floats
    whole_arc: bool = False
    condition: str = ""
    credits: dict[int, Credit] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.limit = self.rule["limit_dbw_mhz"]
        discrimination_db = self.study.antennas(self.rows).discrimination_db(self.separation_deg)
        self.exact = is_exact(self.separation_deg, discrimination_db) & self.study.density_known[self.rows]
        value = self.axis_dbw_mhz - least_discrimination_db(self.separation_deg, discrimination_db)
        self.value = np.where(np.isinf(self.separation_deg), -np.inf, value)

    def credit_allowances(self) -> None:
        """For stations that claim an allowance, the worst position may not be the nearest one."""
        study, stations = self.study, self.study.stations
        humid = np.isfinite(stations.water_vapour_g_m3[self.rows]) & (self.value > self.limit + EQUAL)
        picked = np.flatnonzero(
            (humid | (stations.diffraction_loss_db[self.rows] > 0)) & np.isfinite(self.value + self.separation_deg)
        )
        for block in np.array_split(picked, len(picked) // 10_000 + 1):
            rows = self.rows[block]
            table_deg = study.separations_deg(rows)
            discrimination_db = study.antennas(rows).take((slice(None), None)).discrimination_db(table_deg)
            bare = np.where(
                np.isnan(table_deg), -np.inf, self.axis_dbw_mhz[block, None] - np.nan_to_num(discrimination_db)
            )
            diffraction_db = allowances.diffraction_db(study, rows)
            for place, index in enumerate(block.tolist()):
                traced = humid[index] and (bare[place] - diffraction_db[place]).max() > self.limit + EQUAL
                loss_db = allowances.gas_loss_db(study, self.rule, rows[place]) if traced else np.zeros(bare.shape[1])
                gas_db = np.maximum(loss_db - self.rule["gas_threshold_db"], 0)
                total_db = gas_db + diffraction_db[place]
                worst = (bare[place] - total_db).argmax()
                self.value[index] = bare[place, worst] - total_db[worst]
                self.separation_deg[index], self.longitude_deg[index] = (
                    table_deg[place, worst],
                    study.positions_deg[worst],
                )
                self.exact[index] = study.density_known[rows[place]] & is_exact(
                    table_deg[place, worst], discrimination_db[place, worst]
                )
                self.credits[index] = Credit(
                    total_db,
                    float(diffraction_db[place, worst]),
                    float(loss_db[worst]) if traced else None,
                    float(gas_db[worst]),
                )

    def uncredited(self, index: int) -> float:
        """The value that the station would have with no allowance, at its nearest position."""
        rows = self.rows[[index]]
        discrimination_db = self.study.antennas(rows).discrimination_db(self.study.relay(rows)[0])
        return float(self.axis_dbw_mhz[index] - np.nan_to_num(discrimination_db[0]))

    def credit_text(self, index: int) -> str:
        credit = self.credits[index]
        parts = [f"{credit.diffraction_db:g} dB of declared diffraction loss"] * bool(credit.diffraction_db)
        if credit.gas_loss_db is not None:
            from compliance.physics.propagation import editions

            parts.append(f"{credit.gas_db:.1f} dB of the {credit.gas_loss_db:.1f} dB gas loss ({editions(676)[0]})")
        allowed = f"after {' and '.join(parts)}" if parts else "no allowance holds toward it"
        return f"; {allowed}; {self.uncredited(index):.1f} dBW/MHz without allowances"

    def describe(self, picked: Ints) -> list[str]:
        target = "the arc at" if self.whole_arc else "the relay position"
        columns = (self.value, self.separation_deg, self.longitude_deg, self.exact)
        messages = []
        for index, value, separation, longitude, exact in zip(
            picked.tolist(), *(c[picked].tolist() for c in columns), strict=True
        ):
            if separation == np.inf:
                messages.append("the arc is below the horizon" if self.whole_arc else "no relay position is in view")
                continue
            where = "in any direction"
            if separation >= 0:
                where = f"toward {target} {east_west(longitude)}, {separation:.2f}° off the beam"
            level = f"{'' if exact else 'at most '}{beside(value, self.limit)} dBW/MHz"
            credit = self.credit_text(index) if index in self.credits else ""
            messages.append(f"{level}{self.condition} {where} (limit {self.limit:g}){credit}")
        return messages

    def details(self, index: int) -> dict[str, Any]:
        separation = finite(float(self.separation_deg[index]))
        found = {
            "separation_deg": separation,
            "longitude_deg": None if separation is None else float(self.longitude_deg[index]),
        }
        if credit := self.credits.get(index):
            found["value_without_allowances"] = self.uncredited(index)
            found |= {
                "diffraction_loss_db": credit.diffraction_db,
                "gas_loss_db": credit.gas_loss_db,
                "gas_allowance_db": credit.gas_db,
            }
        return found

    def needed_deg(self, picked: Ints) -> Floats:
        """Toward the arc, or toward a position that earns no allowance."""
        antennas = self.study.antennas(self.rows[picked])
        angle_deg = antennas.angle_for_deg(self.axis_dbw_mhz[picked] - self.limit)
        return np.where(np.isnan(antennas.discrimination_db(angle_deg)), np.nan, angle_deg)

    def keep_out(self, picked: Ints, needed_deg: Floats) -> Floats:
        study, rows = self.study, self.rows[picked]
        aim = study.stations.pointing.take(rows)
        if self.whole_arc:
            return keep_out.around_arc(aim, needed_deg)
        table_deg = np.repeat(needed_deg[:, None], len(study.positions_deg), axis=1)
        if places := [place for place, index in enumerate(picked.tolist()) if index in self.credits]:
            credit_db = np.stack([self.credits[index].by_position_db for index in picked[places].tolist()])
            excess_db = self.axis_dbw_mhz[picked[places], None] - self.limit - credit_db
            table_deg[places] = study.antennas(rows[places]).take((slice(None), None)).angle_for_deg(excess_db)
        return keep_out.around_positions(aim, study.positions_deg, table_deg)

    def measured(self) -> Measured:
        margin = self.limit - self.value
        return Measured(
            self.rows,
            self.value,
            np.broadcast_to(self.limit, len(self.rows)),
            margin,
            np.where(self.exact, margin, np.nan),
            -margin,
            self.describe,
            "density antenna aim",
            needed_deg=self.needed_deg,
            keep_out=self.keep_out,
            details=self.details,
        )


def toward_relays(study: StationStudy, rule: Rule) -> Verdicts:
    may, sure = study.occupancy.overlap([rule.band()])
    rows = np.flatnonzero(may)
    separation_deg, longitude_deg = study.relay(rows)
    toward = _Toward(study, rule, rows, study.density_dbw_mhz[rows], separation_deg, longitude_deg)
    toward.credit_allowances()
    return verdicts_of(study, rule, toward.measured(), sure)


def at_full_power_control(study: StationStudy, rule: Rule) -> Verdicts:
    may, sure = study.occupancy.overlap([rule.band()])
    rows = np.flatnonzero(may & (study.stations.atpc_db > 0))
    separation_deg, longitude_deg = study.relay(rows)
    axis = study.density_dbw_mhz[rows] + study.stations.atpc_db[rows]
    toward = _Toward(study, rule, rows, axis, separation_deg, longitude_deg, condition=" at full power control")
    return verdicts_of(study, rule, toward.measured(), sure)


def toward_arc(study: StationStudy, rule: Rule) -> Verdicts:
    may, sure = study.occupancy.overlap([rule.band()])
    rows = np.flatnonzero(may)
    separation_deg, longitude_deg = study.arc(rows)
    toward = _Toward(study, rule, rows, study.density_dbw_mhz[rows], separation_deg, longitude_deg, whole_arc=True)
    return verdicts_of(study, rule, toward.measured(), sure)

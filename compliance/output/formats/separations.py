"""The Annex 2 table as text, JSON and CSV."""

from collections.abc import Iterator

import numpy as np

from compliance.models.findings import finite
from compliance.notation.wording import east_west, figure, safe_line, sexagesimal
from compliance.output.formats.csv_text import csv_line
from compliance.output.formats.json_text import object_lines
from compliance.output.formats.tables import table_lines
from compliance.physics.arrays import Ints
from compliance.problems import Log
from compliance.results.records import Record, problem_record
from compliance.rules.stations.explanations import geometry_caveats
from compliance.rules.stations.needs import Needs, missing_inputs
from compliance.rules.stations.study import StationStudy

_STATIONS_AT_A_TIME = 20_000
_CSV_KEYS = (
    "id",
    "latitude",
    "longitude",
    "min_separation_deg",
    "arc_separation_deg",
    "arc_longitude_deg",
    "not_evaluated",
)


def _width_note(study: StationStudy, row: int) -> str | None:
    """That a station's angles are not from one axis, where its beamwidth is the reason."""
    geometry = study.geometry
    is_all_round = geometry.non_directional[row] and not study.stations.non_directional[row]
    if geometry.sector[row] or is_all_round:
        return f"the angles are from the nearest part of {geometry.beam_name(row)}"
    return None


def _note(study: StationStudy, row: int) -> str | None:
    notes = geometry_caveats(study, row)
    if width_note := _width_note(study, row):
        notes.insert(0, width_note)
    table_row = study.stations.table_row.item(row)
    for doubt in study.stations.doubts:
        if doubt.holds_for(table_row):
            notes.append(f"in doubt, since {doubt.describe(table_row)}")
    return "; ".join(notes) or None


def _records_of(study: StationStudy, rows: Ints) -> Iterator[Record]:
    geometry, pointing = study.geometry, study.stations.pointing
    subjects = study.subjects(rows)
    table_deg = geometry.separation_from_each_position_deg(rows).tolist()
    longitudes_deg = geometry.positions_deg.tolist()
    arc = geometry.from_arc(rows)
    for n, row in enumerate(rows.tolist()):
        positions = [
            {"longitude_deg": longitude_deg, "separation_deg": finite(angle_deg)}
            for longitude_deg, angle_deg in zip(longitudes_deg, table_deg[n], strict=True)
        ]
        in_view = [position for position in positions if position["separation_deg"] is not None]
        nearest = min(in_view, key=lambda position: position["separation_deg"], default=None)
        yield {
            "id": subjects[n].label,
            "name": subjects[n].name,
            "line": subjects[n].line,
            "latitude": pointing.latitude_deg.item(row),
            "longitude": pointing.longitude_deg.item(row),
            "azimuth_deg": finite(pointing.azimuth_deg.item(row)),
            "elevation_deg": finite(pointing.elevation_deg.item(row)),
            "altitude_m": finite(pointing.altitude_m.item(row)),
            "horizon_m": finite(pointing.horizon_m.item(row)),
            "min_separation_deg": nearest["separation_deg"] if nearest else None,
            "min_longitude_deg": nearest["longitude_deg"] if nearest else None,
            "arc_separation_deg": finite(arc.angle_deg.item(n)),
            "arc_longitude_deg": finite(arc.longitude_deg.item(n)),
            "not_evaluated": None if geometry.aimed[row] else f"missing {missing_inputs(study, row, Needs.AIM)}",
            "note": _note(study, row),
            "positions": positions,
        }


def records(study: StationStudy) -> Iterator[Record]:
    """One for each station, made as it is needed."""
    rows = np.arange(len(study.stations))
    for start in range(0, len(rows), _STATIONS_AT_A_TIME):
        yield from _records_of(study, rows[start : start + _STATIONS_AT_A_TIME])


def as_json(study: StationStudy, log: Log) -> Iterator[str]:
    errors = [problem_record(error) for error in log.errors]
    return object_lines({"schema": 1, "stations": records(study), "errors": errors})


def as_csv(study: StationStudy) -> Iterator[str]:
    yield csv_line([*_CSV_KEYS, *(f"sep_{longitude:g}" for longitude in study.geometry.positions_deg)])
    for record in records(study):
        angles_deg = [position["separation_deg"] for position in record["positions"]]
        yield csv_line([record[key] for key in _CSV_KEYS] + angles_deg)


def _angle_and_place(angle_deg: float | None, longitude_deg: float) -> str:
    if angle_deg is None:
        return "none in view"
    return f"{angle_deg:.2f}° at {east_west(longitude_deg)}"


def _nearest_position(record: Record) -> str:
    return _angle_and_place(record["min_separation_deg"], record["min_longitude_deg"])


def _nearest_on_arc(record: Record) -> str:
    return _angle_and_place(record["arc_separation_deg"], record["arc_longitude_deg"])


def _station_lines(record: Record) -> Iterator[str]:
    """One station with every position."""
    title = f"Station {record['id']} {record['name']}".strip()
    yield safe_line(f"{title}: {sexagesimal(record['latitude'], 'NS')} {sexagesimal(record['longitude'], 'EW')}")
    if record["not_evaluated"]:
        yield safe_line(f"Not evaluated: {record['not_evaluated']}") + "\n"
        return
    azimuth = "any" if record["azimuth_deg"] is None else f"{record['azimuth_deg']:.2f}°"
    heights = f"antenna {record['altitude_m']:g} m, horizon {record['horizon_m']:g} m"
    yield f"Azimuth {azimuth}, elevation {record['elevation_deg']:z.2f}°, {heights}\n\n"

    rows = [["No.", "Position", "Separation"]]
    for number, position in enumerate(record["positions"], 1):
        separation = "hidden" if position["separation_deg"] is None else f"{position['separation_deg']:.2f}°"
        rows.append([str(number), east_west(position["longitude_deg"]), separation])
    yield from table_lines(rows)
    yield f"\nLeast separation from a relay position: {_nearest_position(record)}\n"
    yield f"Least separation from the arc: {_nearest_on_arc(record)}\n"
    if record["note"]:
        yield safe_line(f"Note: {record['note']}")
    yield "\n"


def _overview_lines(study: StationStudy) -> Iterator[str]:
    """A line for each station."""
    rows = [["Station", "Latitude", "Longitude", "Nearest relay position", "Nearest point of the arc"]]
    for record in records(study):
        site = [record["id"], figure(record["latitude"], 4), figure(record["longitude"], 4)]
        if record["not_evaluated"]:
            rows.append([*site, "not evaluated", "not evaluated"])
        else:
            rows.append([*site, _nearest_position(record), _nearest_on_arc(record)])
    yield from table_lines(rows, 1)
    if study.geometry.sector.any():
        yield "\nThe angles of a sector are from its nearest part.\n"
    if study.stations.doubts:
        yield "\nThe input of some stations is in doubt. They are shown as read, and --all says why.\n"
    yield "\n--all lists every position.\n"


def as_text(study: StationStudy, in_full: bool) -> Iterator[str]:
    if in_full or len(study.stations) == 1:
        for record in records(study):
            yield from _station_lines(record)
    else:
        yield from _overview_lines(study)
    yield study.criteria.positions_note + "\n"

"""The Annex 2 table as text, JSON and CSV."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from compliance.models.findings import finite
from compliance.notation.wording import east_west, figure, safe_line, sexagesimal
from compliance.output.formats.csv_rows import csv_line
from compliance.output.formats.json_results import object_lines
from compliance.output.formats.tables import table_lines
from compliance.problems import Log
from compliance.results.records import problem_record
from compliance.rules.stations.study import StationStudy

_BLOCK = 20_000


def records(study: StationStudy) -> Iterator[dict[str, Any]]:
    stations, aim, positions = study.stations, study.stations.pointing, study.positions_deg.tolist()
    for start in range(0, len(stations), _BLOCK):
        rows = np.arange(start, min(start + _BLOCK, len(stations)))
        table, arcs = study.separations_deg(rows).tolist(), study.arc(rows).T.tolist()
        for row, subject, angles, (arc_deg, arc_longitude) in zip(
            rows.tolist(), study.subjects(rows), table, arcs, strict=True
        ):
            least = min(
                (pair for pair in zip(angles, positions, strict=True) if not math.isnan(pair[0])), default=(None, None)
            )
            yield {
                "id": subject.label,
                "name": subject.name,
                "line": subject.line,
                "latitude": float(aim.latitude_deg[row]),
                "longitude": float(aim.longitude_deg[row]),
                **{
                    key: finite(float(getattr(aim, key)[row]))
                    for key in ("azimuth_deg", "elevation_deg", "altitude_m", "horizon_m")
                },
                "min_separation_deg": least[0],
                "min_longitude_deg": least[1],
                "arc_separation_deg": finite(arc_deg),
                "arc_longitude_deg": finite(arc_longitude),
                "not_evaluated": None if study.aimed[row] else f"missing {study.missing(row, 'aim')}",
                "note": study.asides(rows[row - start : row - start + 1], True, False)[0].lstrip("; ") or None,
                "positions": [
                    {"longitude_deg": at, "separation_deg": finite(angle)}
                    for at, angle in zip(positions, angles, strict=True)
                ],
            }


def as_json(study: StationStudy, log: Log) -> Iterator[str]:
    return object_lines({"schema": 1, "stations": records(study), "errors": [*map(problem_record, log.errors)]})


def as_csv(study: StationStudy) -> Iterator[str]:
    keys = [
        "id",
        "latitude",
        "longitude",
        "min_separation_deg",
        "arc_separation_deg",
        "arc_longitude_deg",
        "not_evaluated",
    ]
    yield csv_line([*keys, *(f"sep_{longitude:g}" for longitude in study.positions_deg)])
    for record in records(study):
        yield csv_line([*map(record.get, keys), *(position["separation_deg"] for position in record["positions"])])


def _least(record: dict[str, Any], prefix: str) -> str:
    angle = record[f"{prefix}_separation_deg"]
    return "none in view" if angle is None else f"{angle:.2f}° at {east_west(record[f'{prefix}_longitude_deg'])}"


def _station_lines(record: dict[str, Any]) -> Iterator[str]:
    site = f"{sexagesimal(record['latitude'], 'NS')} {sexagesimal(record['longitude'], 'EW')}"
    yield safe_line(f"Station {record['id']} {record['name']}".strip() + f": {site}")
    if record["not_evaluated"]:
        yield safe_line(f"Not evaluated: {record['not_evaluated']}") + "\n"
        return
    azimuth = "any" if record["azimuth_deg"] is None else f"{record['azimuth_deg']:.2f}°"
    heights = f"antenna {record['altitude_m']:g} m, horizon {record['horizon_m']:g} m"
    yield f"Azimuth {azimuth}, elevation {record['elevation_deg']:z.2f}°, {heights}\n\n"
    rows = [
        [
            str(number),
            east_west(own["longitude_deg"]),
            "hidden" if own["separation_deg"] is None else f"{own['separation_deg']:.2f}°",
        ]
        for number, own in enumerate(record["positions"], 1)
    ]
    yield from table_lines([["No.", "Position", "Separation"], *rows])
    yield f"\nLeast separation from a relay position: {_least(record, 'min')}\n"
    yield f"Least separation from the arc: {_least(record, 'arc')}\n"
    yield f"Note: {record['note']}\n\n" if record["note"] else "\n"


def as_text(study: StationStudy, in_full: bool) -> Iterator[str]:
    if in_full or len(study.stations) == 1:
        for record in records(study):
            yield from _station_lines(record)
    else:
        rows = [
            [own["id"], figure(own["latitude"], 4), figure(own["longitude"], 4)]
            + (["not evaluated"] * 2 if own["not_evaluated"] else [_least(own, "min"), _least(own, "arc")])
            for own in records(study)
        ]
        yield from table_lines(
            [["Station", "Latitude", "Longitude", "Nearest relay position", "Nearest point of the arc"], *rows], 1
        )
        yield "\n--all lists every position.\n"
    yield study.criteria.positions_note + "\n"

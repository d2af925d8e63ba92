"""A beam on the map, as the satellite sees it, and by the C/N that it gives."""

import numpy as np
import shapely
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from shapely.geometry.base import BaseGeometry

from compliance.calculators.beams import REPORT_LEVELS_DB
from compliance.output.figures.canvas import AMBER, BLUE, GREY, INK, PALE, RED, Labels, add_axes, drawing, inline
from compliance.output.figures.maps import Map, Projector, draw_shapes, fit_limits, land_in
from compliance.physics import footprint, polygons
from compliance.physics.arrays import DEG, Floats, floats, wrap_deg
from compliance.physics.beams import HALF_POWER_DB, Beam, circle
from compliance.physics.earth import WGS84
from compliance.rules.beams.area_view import Sample
from compliance.rules.beams.reception import receive
from compliance.rules.beams.study import BeamStudy

_AREA = "#c9dcee"
_MOST_NUMBERED = 60
# Each level's label heads for another side, so that they do not queue up in one place.
_WISHES = [(0.5, 0), (0.75, 0.9), (0.1, 0.35), (0.25, 1), (0.9, 0.1), (1, 0.6)]


def _test_points(study: BeamStudy) -> Floats:
    view = study.view
    return np.stack([view.longitude, view.latitude], axis=1)[: view.test_point_count]


def _subject(study: BeamStudy, beam: Beam | None) -> Floats:
    view = study.view
    spots = np.stack([view.longitude, view.latitude], axis=1)
    return np.vstack([spots[view.visible], footprint.contour(beam, HALF_POWER_DB)]) if beam else spots


def _draw_area(axes: Axes, shapes: list[BaseGeometry], project: Projector, detail_deg: float, fill: str) -> None:
    pieces = [piece for shape in shapes for piece in polygons.pieces(shape)]
    draw_shapes(axes, pieces, project, detail_deg, fill, BLUE, 0.45)
    # An islet can decide the beam, so one too small to see gets a dot.
    specks = [piece for piece in pieces if piece.length < 14 * detail_deg]
    if specks:
        dots = project(floats(shapely.get_coordinates(shapely.centroid(specks))))
        dots = dots[np.unique(np.round(dots / np.ptp(axes.get_xlim()) * 300), axis=0, return_index=True)[1]]
        axes.plot(*dots.T, "o", color=BLUE, markersize=1.1, markeredgewidth=0, zorder=3)


def _draw_points(axes: Axes, labels: Labels, spots: Floats, boresight: Floats | None) -> None:
    if boresight is not None:
        axes.plot(*boresight.T, "+", color=RED, markersize=8, markeredgewidth=1.1, zorder=7, label="Boresight")
        labels.reserve(boresight, 4)
    if len(spots):
        size = 3.6 if len(spots) <= _MOST_NUMBERED else 2
        axes.plot(
            *spots.T,
            "o",
            color=INK,
            markeredgecolor="white",
            markeredgewidth=0.4,
            markersize=size,
            zorder=7,
            label="Test point",
        )
        labels.reserve(spots[np.isfinite(spots[:, 0])][:500], 2)
    for number, spot in enumerate(spots if len(spots) <= _MOST_NUMBERED else [], 1):
        labels.beside(str(number), spot)


def _draw_contours(axes: Axes, labels: Labels, lines: dict[float, Floats], area: Floats) -> None:
    for level_db in sorted(lines, key=lambda level: level != HALF_POWER_DB):
        main = level_db == HALF_POWER_DB
        label = "−3 dB contour" if main else "Others (dB)" if level_db == REPORT_LEVELS_DB[0] else None
        axes.plot(*lines[level_db].T, color=RED if main else INK, linewidth=1.4 if main else 0.5, zorder=5, label=label)
        others = np.vstack([area, *(line for level, line in lines.items() if level != level_db)])
        wish = _WISHES[REPORT_LEVELS_DB.index(level_db)]
        labels.along([f"−{-level_db:g} dB", f"−{-level_db:g}"], lines[level_db], wish, RED if main else INK, others)


def _levels(beam: Beam) -> list[float]:
    return [level_db for level_db in REPORT_LEVELS_DB if level_db > -beam.pattern.peak_dbi]


def _on_ground(beam: Beam, level_db: float) -> Floats:
    """A contour without the stretches where it only follows the horizon."""
    ring = footprint.contour(beam, level_db)
    grazing = WGS84.look(ring[:, 1], ring[:, 0], beam.frame.origin).elevation_deg < 1e-3
    inner = grazing & np.roll(grazing, 1) & np.roll(grazing, -1)
    return np.where(inner[:, None], np.nan, ring)


def _draw_isolines(
    chart: Map, labels: Labels, values: Floats, levels: list[float], text: str, color: str, label: str, dashed: bool
) -> None:
    from contourpy import contour_generator

    generator = contour_generator(chart.nodes[..., 0], chart.nodes[..., 1], np.ma.masked_invalid(values))
    for level in levels:
        if pieces := [floats(piece) for piece in generator.lines(level)]:
            line = np.vstack([row for piece in pieces for row in (piece, [[np.nan, np.nan]])])
            chart.axes.plot(
                *line.T, color=color, linewidth=0.6, linestyle=(0, (4, 2.5)) if dashed else "-", zorder=4, label=label
            )
            others = np.vstack(
                [floats(drawn.get_xydata()) for drawn in chart.axes.lines[:-1] if drawn.zorder > 3]
                or [np.empty((0, 2))]
            )
            labels.along(
                [text.format(level).replace("-", "−")], line, (0.04, 0.5) if dashed else (0.5, 0.75), color, others
            )
            label = ""


def _legend(axes: Axes, study: BeamStudy, fill: str = _AREA) -> None:
    handles, names = axes.get_legend_handles_labels()
    if study.view.area.parts:
        handles, names = ([Patch(facecolor=fill, edgecolor=BLUE, linewidth=0.6), *handles], ["Service area", *names])
    axes.figure.legend(
        handles,
        names,
        loc="lower center",
        ncols=7,
        borderaxespad=0,
        columnspacing=1.1,
        handlelength=1.6,
        handletextpad=0.5,
    )


def coverage_map(study: BeamStudy, name: str) -> Markup:
    beam = study.beam
    with drawing(5.2) as figure:
        axes = add_axes(figure, 0.45, 0.45, 6.4, 4.7)
        chart = Map(axes, _subject(study, beam), 1.5)
        chart.draw_base()
        labels = Labels(axes)
        labels.reserve(chart.draw_scale(), 8)
        _draw_area(axes, chart.shown(list(study.view.area.parts.values())), chart.project, chart.detail_deg, _AREA)
        boresight = chart.line(floats([[beam.ellipse.longitude, beam.ellipse.latitude]])) if beam else None
        _draw_points(axes, labels, chart.project(chart.near(_test_points(study))), boresight)
        if beam:
            lines = {level_db: chart.line(_on_ground(beam, level_db)) for level_db in _levels(beam)}
            _draw_contours(axes, labels, lines, chart.project(chart.near(_subject(study, None))))
        elevation = WGS84.look(chart.places[..., 1], chart.places[..., 0], study.view.satellite).elevation_deg
        span = np.nanmax(elevation) - max(np.nanmin(elevation), 0)
        steps = [*map(float, range(0, 90, 10 if span > 35 else 5 if span > 12 else 2 if span > 4 else 1))]
        _draw_isolines(chart, labels, elevation, steps, "{:g}°", AMBER, "Elevation", dashed=True)
        _legend(axes, study)
        return inline(figure, name)


def satellite_view(study: BeamStudy, beam: Beam, name: str) -> Markup:
    def degrees(plane: Floats) -> Floats:
        return floats(np.arctan(plane) / DEG)

    def project(points: Floats) -> Floats:
        return degrees(beam.project(points[:, 1], points[:, 0]))

    spokes = circle(np.linspace(0, 2 * np.pi, 361))
    lines = {level_db: degrees(spokes * beam.contour_radius(spokes, level_db)[:, None]) for level_db in _levels(beam)}
    view, rim = study.view, footprint.horizon(WGS84, study.satellite_deg)
    with drawing(3.5) as figure:
        axes = add_axes(figure, 0.65, 0.62, 6.2, 2.83)
        seen = np.stack([view.longitude, view.latitude], axis=1)[view.visible]
        fit_limits(
            axes,
            np.vstack([project(seen), lines[max(min(lines), -10.0 if beam.ellipse.major_deg < 2 else -4.0)]]),
            1.12,
            1,
        )
        axes.set_autoscale_on(False)
        detail_deg = float(np.ptp(axes.get_xlim())) / 220
        # Cut the land to what the frame shows, and to this side of the Earth.
        grid = np.tan(
            np.stack(np.meshgrid(np.linspace(*axes.get_xlim(), 40), np.linspace(*axes.get_ylim(), 40)), axis=-1) * DEG
        ).reshape(-1, 2)
        radius = np.hypot(*grid.T) + 1e-12
        latitude, longitude = WGS84.coordinates(
            footprint.ground_points(WGS84, beam.frame, grid / radius[:, None], radius)
        )
        longitude = study.satellite_deg + wrap_deg(longitude - study.satellite_deg)
        disc = shapely.Polygon(rim)
        land = land_in(longitude.min() - 3, latitude.min() - 3, longitude.max() + 3, latitude.max() + 3)
        cut = [shapely.make_valid(shape.simplify(detail_deg / 2)).intersection(disc) for shape in land]
        draw_shapes(axes, cut, project, detail_deg, PALE, GREY, 0.35)
        axes.plot(*project(rim).T, color=GREY, linewidth=0.9, zorder=3)
        _draw_area(axes, list(view.seen_parts.values()), project, detail_deg, _AREA)

        labels = Labels(axes)
        spots = np.where(view.visible[: view.test_point_count, None], project(_test_points(study)), np.nan)
        _draw_points(axes, labels, spots, np.zeros((1, 2)))
        _draw_contours(axes, labels, lines, project(seen))
        axis = circle(floats([beam.ellipse.orientation_deg * DEG])) * beam.ellipse.major_deg / 2 * floats([[-1], [1]])
        axes.plot(*axis.T, color=RED, linewidth=0.5, linestyle="-.", zorder=4, label="Major axis")
        axes.set(xlabel="Degrees east of the beam's axis", ylabel="Degrees north of it")
        _legend(axes, study)
        return inline(figure, name)


def noise_map(study: BeamStudy, name: str) -> Markup:
    rule = study.criteria["BSS-CN"]
    view, limit_db = study.view, rule["limit_db"]
    with drawing(3.6) as figure:
        axes = add_axes(figure, 0.45, 0.45, 6.4, 3.1)
        chart = Map(axes, np.stack([view.longitude, view.latitude], axis=1)[view.visible], 1.3, least_km=500)
        chart.draw_base()
        places = np.nan_to_num(chart.places.reshape(-1, 2))
        points = Sample(places[:, 1], wrap_deg(places[:, 0]), np.full(len(places), np.nan), [])
        found = receive(study.downlink, points, rule["worst_month_percent"])
        ratio_db = np.where(
            np.isnan(chart.places[..., 0]), np.nan, found.carrier_to_noise_db.reshape(chart.places.shape[:2])
        )
        labels = Labels(axes)
        labels.reserve(chart.draw_scale(), 8)
        _draw_area(axes, chart.shown(list(view.area.parts.values())), chart.project, chart.detail_deg, _AREA)
        _draw_points(axes, labels, chart.project(chart.near(_test_points(study))), None)
        if np.isfinite(ratio_db).any():
            count = len(axes.lines)
            _draw_isolines(
                chart, labels, ratio_db, [limit_db], "{:g} dB", RED, f"Required C/N, {limit_db:g} dB", dashed=False
            )
            for line in axes.lines[count:]:
                line.set_linewidth(1.4)
            top_db = np.floor((np.nanmax(ratio_db) - limit_db) / 2) * 2 + limit_db
            levels = [level for level in (top_db - floats([0, 2, 4, 6, 10, 14])).tolist() if level != limit_db]
            _draw_isolines(chart, labels, ratio_db, levels, "{:g} dB", INK, "C/N", dashed=False)
        _legend(axes, study)
        return inline(figure, name)

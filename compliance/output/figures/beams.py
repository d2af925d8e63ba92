"""A beam on the map, as the satellite sees it, and by the C/N that it gives."""

from functools import partial

import numpy as np
import shapely
from markupsafe import Markup
from matplotlib.axes import Axes

from compliance.output.figures.beam_layers import (
    IsolineStyle,
    draw_boresight,
    draw_gain_contours,
    draw_isolines,
    draw_legend,
    draw_service_area,
    draw_test_points,
)
from compliance.output.figures.beam_outlines import Outlines, as_seen, outlines_of
from compliance.output.figures.canvas import AMBER, GREY, INK, RED, add_axes, drawing, inline
from compliance.output.figures.labels import Labels
from compliance.output.figures.maps import Map, fit_limits, frame_width, grid_over
from compliance.output.figures.shapes import LAND, Box, draw_shapes, land_in
from compliance.physics import footprint
from compliance.physics.arrays import DEG, Floats, floats, wrap_deg
from compliance.physics.beams import Beam, Frame, circle
from compliance.physics.earth import WGS84
from compliance.physics.shaped.beam import ShapedBeam
from compliance.rules.beams.area_view import AreaView, Sample
from compliance.rules.beams.reception import receive
from compliance.rules.beams.study import BeamStudy

_ELEVATION_LINES = IsolineStyle(legend="Elevation", unit="°", color=AMBER, dashes=(0, (4, 2.5)), label_near=(0.04, 0.5))
_CN_LINES = IsolineStyle(legend="C/N", unit=" dB", color=INK)
_CN_LEVELS_BELOW_TOP_DB = (0, 2, 4, 6, 10, 14)
_VIEW_DETAILS_ACROSS = 220  # how many of the smallest details fit across the satellite's view


def _area_points(view: AreaView) -> Floats:
    """The test points and then the outline of the area, as rows of longitude and latitude."""
    return np.column_stack([view.longitude, view.latitude])


def _visible_points(view: AreaView) -> Floats:
    return _area_points(view)[view.visible]


def _test_points(view: AreaView) -> Floats:
    return _area_points(view)[: view.test_point_count]


def _draw_ground(chart: Map, view: AreaView) -> Labels:
    """Draws the land, the scale bar and the service area. Returns labels that keep off the scale bar."""
    chart.draw_base()
    labels = Labels(chart.axes)
    labels.reserve(chart.draw_scale(), radius_pt=8)
    draw_service_area(chart.axes, chart.clipped(list(view.area.parts.values())), chart.project, chart.detail_deg)
    return labels


# The coverage map


def _elevation_step_deg(span_deg: float) -> int:
    if span_deg > 35:
        return 10
    if span_deg > 12:
        return 5
    if span_deg > 4:
        return 2
    return 1


def _draw_elevations(chart: Map, labels: Labels, satellite: Floats) -> None:
    longitude, latitude = chart.grid_points[..., 0], chart.grid_points[..., 1]
    elevation_deg = WGS84.look(latitude, longitude, satellite).elevation_deg  # NaN off the globe
    span_deg = np.nanmax(elevation_deg) - max(np.nanmin(elevation_deg), 0)
    levels_deg = [float(level) for level in range(0, 90, _elevation_step_deg(span_deg))]
    draw_isolines(chart, labels, elevation_deg, levels_deg, _ELEVATION_LINES)


def coverage_map(study: BeamStudy, name: str) -> Markup:
    """The gain contours on the ground, over the service area and the satellite's elevation."""
    view = study.view
    outlines = None if study.antenna is None else outlines_of(study, study.antenna)
    subject = _area_points(view) if outlines is None else np.vstack([_visible_points(view), outlines.main_lobe])
    with drawing(height_in=5.2) as figure:
        axes = add_axes(figure, left_in=0.45, bottom_in=0.45, width_in=6.4, height_in=4.7)
        chart = Map(axes, subject, padding=1.5)
        labels = _draw_ground(chart, view)
        if outlines is not None:
            draw_boresight(axes, labels, chart.spots(outlines.boresights))
        draw_test_points(axes, labels, chart.spots(_test_points(view)))
        if outlines is not None:
            contours = {level: chart.line(line) for level, line in outlines.on_ground.items()}
            draw_gain_contours(axes, labels, contours, chart.spots(_area_points(view)), outlines.coverage_db)
        _draw_elevations(chart, labels, view.satellite)
        draw_legend(axes, with_service_area=bool(view.area.parts))
        return inline(figure, name)


# The view from the satellite, in degrees east and north of the beam's axis


def _frame_view(axes: Axes, outlines: Outlines, area_spots: Floats) -> None:
    fit_limits(axes, np.vstack([area_spots, outlines.framed]), padding=1.12, least_span=1)
    axes.set_autoscale_on(False)


def _ground_in_view(axes: Axes, frame: Frame, satellite_deg: float) -> Box:
    """Bounds around the ground that the frame shows."""
    in_beam_plane = np.tan(grid_over(axes, columns=40, rows=40) * DEG).reshape(-1, 2)
    radius = np.hypot(*in_beam_plane.T) + 1e-12  # never 0, since it is divided by
    ground = footprint.ground_points(WGS84, frame, in_beam_plane / radius[:, None], radius)
    latitude, longitude = WGS84.coordinates(ground)
    longitude = satellite_deg + wrap_deg(longitude - satellite_deg)
    margin_deg = 3
    return Box(
        west=longitude.min() - margin_deg,
        south=latitude.min() - margin_deg,
        east=longitude.max() + margin_deg,
        north=latitude.max() + margin_deg,
    )


def _draw_earth(axes: Axes, frame: Frame, satellite_deg: float, detail_deg: float) -> None:
    """Draws the limb, and the land on this side of it."""
    limb = footprint.horizon(WGS84, satellite_deg)
    near_side = shapely.Polygon(limb)
    land = [
        shapely.make_valid(shape.simplify(detail_deg / 2, preserve_topology=False)).intersection(near_side)
        for shape in land_in(_ground_in_view(axes, frame, satellite_deg))
    ]
    draw_shapes(axes, land, partial(as_seen, frame), detail_deg, LAND)
    axes.plot(*as_seen(frame, limb).T, color=GREY, linewidth=0.9, zorder=3)


def _draw_major_axis(axes: Axes, beam: Beam) -> None:
    end = circle(floats([beam.ellipse.orientation_deg * DEG])) * beam.ellipse.major_deg / 2
    axes.plot(*np.vstack([-end, end]).T, color=RED, linewidth=0.5, linestyle="-.", zorder=4, label="Major axis")


def satellite_view(study: BeamStudy, beam: Beam | ShapedBeam, name: str) -> Markup:
    """The gain contours and the service area as the satellite sees them, with north up."""
    view = study.view
    outlines = outlines_of(study, beam)
    frame = outlines.frame
    area_spots = as_seen(frame, _visible_points(view))
    test_point_visible = view.visible[: view.test_point_count]
    test_spots = np.where(test_point_visible[:, None], as_seen(frame, _test_points(view)), np.nan)
    with drawing(height_in=3.5) as figure:
        axes = add_axes(figure, left_in=0.65, bottom_in=0.62, width_in=6.2, height_in=2.83)
        _frame_view(axes, outlines, area_spots)
        detail_deg = frame_width(axes) / _VIEW_DETAILS_ACROSS
        _draw_earth(axes, frame, study.satellite_deg, detail_deg)
        draw_service_area(axes, list(view.seen_parts.values()), partial(as_seen, frame), detail_deg)
        labels = Labels(axes)
        draw_boresight(axes, labels, as_seen(frame, outlines.boresights))
        draw_test_points(axes, labels, test_spots)
        draw_gain_contours(axes, labels, outlines.as_seen, area_spots, outlines.coverage_db)
        if isinstance(beam, Beam):
            _draw_major_axis(axes, beam)
        axes.set(xlabel="Degrees east of the beam's axis", ylabel="Degrees north of it")
        draw_legend(axes, with_service_area=bool(view.area.parts))
        return inline(figure, name)


# The map of C/N


def _carrier_to_noise_db(study: BeamStudy, grid_points: Floats) -> Floats:
    """At each point of a map's grid; NaN where it is not known."""
    points = grid_points.reshape(-1, 2)
    off_globe = np.isnan(points[:, 0])
    # The propagation models need a real place, so 0°N 0°E stands in, and its result is dropped.
    longitude, latitude = np.where(off_globe[:, None], 0.0, points).T
    sample = Sample(latitude=latitude, longitude=wrap_deg(longitude), height_km=np.full(len(points), np.nan), names=[])
    reception = receive(study.downlink, sample, study.criteria["BSS-CN"]["worst_month_percent"])
    assert study.antenna is not None
    gain_is_known = np.isfinite(study.antenna.gains_db(latitude, longitude).least)
    return np.where(off_globe | ~gain_is_known, np.nan, reception.carrier_to_noise_db).reshape(grid_points.shape[:2])


def _draw_carrier_to_noise(chart: Map, labels: Labels, cn_db: Floats, required_db: float) -> None:
    known = np.isfinite(cn_db)
    if not known.any():
        return
    required_line = IsolineStyle(legend=f"Required C/N, {required_db:g} dB", unit=" dB", color=RED, width_pt=1.4)
    draw_isolines(chart, labels, cn_db, [required_db], required_line)
    # The top line is the highest that is a whole number of 2 dB steps from the required C/N.
    top_db = float(np.floor((cn_db[known].max() - required_db) / 2) * 2 + required_db)
    levels_db = [top_db - below_db for below_db in _CN_LEVELS_BELOW_TOP_DB]
    draw_isolines(chart, labels, cn_db, [level for level in levels_db if level != required_db], _CN_LINES)


def noise_map(study: BeamStudy, name: str) -> Markup:
    """Lines of equal C/N in the worst month, over the service area."""
    view = study.view
    with drawing(height_in=3.6) as figure:
        axes = add_axes(figure, left_in=0.45, bottom_in=0.45, width_in=6.4, height_in=3.1)
        chart = Map(axes, _visible_points(view), padding=1.3, least_km=500)
        labels = _draw_ground(chart, view)
        draw_test_points(axes, labels, chart.spots(_test_points(view)))
        cn_db = _carrier_to_noise_db(study, chart.grid_points)
        _draw_carrier_to_noise(chart, labels, cn_db, required_db=study.criteria["BSS-CN"]["limit_db"])
        draw_legend(axes, with_service_area=bool(view.area.parts))
        return inline(figure, name)

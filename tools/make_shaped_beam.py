"""Writes inputs/shaped-beam.gxt: the contours of an invented antenna, whose six feeds add their fields in phase.

Run it from the top of the project: python tools/make_shaped_beam.py
"""

from pathlib import Path

import numpy as np
import shapely
from contourpy import contour_generator

from compliance.physics.shaped.disc import Disc

SATELLITE_DEG = 100.0
LEVELS_DB = (-2, -3, -4, -6, -10, -20)
FEED_WIDTH_DEG = 0.75
EFFICIENCY = 0.55
# The longitude and latitude that each feed is aimed at, and its field.
FEEDS = (
    (102.1, 22.7, 1.03),
    (108.0, 22.4, 0.94),
    (105.0, 17.5, 0.76),
    (110.0, 14.2, 1.15),
    (108.1, 8.8, 0.78),
    (103.8, 9.8, 1.01),
)


def power_toward(disc, in_view):
    """Each feed has a Gaussian lobe."""
    feeds = np.array(FEEDS)
    off_axis_deg = np.linalg.norm(in_view[..., None, :] - disc.in_view(feeds[:, :2]), axis=-1)
    fields = feeds[:, 2] * 10 ** (-12 * (off_axis_deg / FEED_WIDTH_DEG) ** 2 / 20)
    return fields.sum(axis=-1) ** 2


def point_text(longitude, latitude):
    return f"{longitude:.3f};{latitude:.3f}"


def main():
    disc = Disc(SATELLITE_DEG)
    step_deg = 0.01
    east, north = np.meshgrid(np.arange(-2, 4, step_deg), np.arange(-1, 6, step_deg))
    in_view = np.stack([east, north], axis=-1)
    power = power_toward(disc, in_view)
    peak_dbi = 10 * np.log10(EFFICIENCY * 41253 * power.max() / (power.sum() * step_deg**2))
    (boresight,) = disc.on_ground(in_view.reshape(-1, 2)[[power.argmax()]])

    tracer = contour_generator(east, north, 10 * np.log10(power / power.max()))
    contours = [(level_db, line) for level_db in LEVELS_DB for line in tracer.lines(level_db)]
    lines = ["[FormatInfo]", "format_ver=1", "[GeoMain]", "adm=VTN", "sat_name=EXAMPLE-100E"]
    lines += [f"long_nom={SATELLITE_DEG:g}", "n_diag=1", "[COHeader]", "beam_id=VTN-1", "emi_rcp=E", "polar_disc=C"]
    lines += ["reason=C", "n_bore=1", f"n_cont={len(contours)}"]
    lines += ["[B1]", f"gain={peak_dbi:.1f}", f"p={point_text(*boresight)}"]
    for number, (level_db, line) in enumerate(contours, 1):
        points = disc.on_ground(shapely.get_coordinates(shapely.LineString(line).simplify(0.002)))
        lines += [f"[C{number}]", f"gain={level_db}", f"n_point={len(points)}"]
        lines += [f"p{index}={point_text(*point)}" for index, point in enumerate(points, 1)]
    Path("inputs/shaped-beam.gxt").write_text("\n".join(lines) + "\n", encoding="ascii")


if __name__ == "__main__":
    main()

"""Slow, plain calculations that share no code with the package, to check it against."""

import numpy as np
import pymap3d


def ecef_km(latitude, longitude):
    return np.stack(pymap3d.geodetic2ecef(latitude, longitude, np.zeros_like(latitude, float)), axis=-1) / 1000


def satellite_km(longitude):
    return 42164 * np.array([np.cos(np.radians(longitude)), np.sin(np.radians(longitude)), 0])


def _rotation(axis, degrees):
    cross = np.cross(np.eye(3), axis / np.linalg.norm(axis))
    return np.eye(3) + np.sin(np.radians(degrees)) * cross + (1 - np.cos(np.radians(degrees))) * cross @ cross


def worst_offset(ellipse, satellite_deg, points, pointing_deg=0.1, rotation_deg=1.0):
    """How far out the worst point gets, where 1 is the half-power contour. It turns the antenna itself."""
    latitude, longitude, major, minor, orientation = ellipse
    origin = satellite_km(satellite_deg)
    axis = ecef_km(np.array(latitude), np.array(longitude)) - origin
    axis /= np.linalg.norm(axis)
    east = np.cross(axis, [0, 0, 1])
    east /= np.linalg.norm(east)
    north = np.cross(east, axis)
    rays = ecef_km(points[:, 0], points[:, 1]) - origin
    worst = 0.0
    for turn in np.radians(orientation + rotation_deg * np.array([-1, -0.37, 0, 0.61, 1])):
        along, across = np.cos(turn) * east + np.sin(turn) * north, np.cos(turn) * north - np.sin(turn) * east
        for bearing in np.radians(np.arange(3, 360, 7.0)):
            tilt = _rotation(np.cos(bearing) * east + np.sin(bearing) * north, pointing_deg)
            u, v, depth = (rays @ (tilt @ vector) for vector in (along, across, axis))
            offsets = np.hypot(u / np.tan(np.radians(major / 2)), v / np.tan(np.radians(minor / 2))) / depth
            worst = max(worst, offsets.max())
    return worst

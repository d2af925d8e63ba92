"""Slow, plain calculations that share no code with the package, to check it against."""

import numpy as np
import pymap3d


def ecef_km(latitude, longitude):
    return np.stack(pymap3d.geodetic2ecef(latitude, longitude, np.zeros_like(latitude, float)), axis=-1) / 1000


def satellite_km(longitude):
    return 42164 * np.array([np.cos(np.radians(longitude)), np.sin(np.radians(longitude)), 0])


def _unit(vector):
    return vector / np.linalg.norm(vector)


def _rotation(axis, angle_deg):
    """The matrix of a turn about an axis, by Rodrigues' formula."""
    cross = np.cross(np.eye(3), _unit(axis))
    angle_rad = np.radians(angle_deg)
    return np.eye(3) + np.sin(angle_rad) * cross + (1 - np.cos(angle_rad)) * cross @ cross


def worst_offset(ellipse, satellite_deg, points, pointing_deg=0.1, rotation_deg=1.0):
    """How far out the worst of some (latitude, longitude) points gets, where 1 is the half-power contour.

    The package moves the points, but this turns the antenna itself, and by other angles than the package samples.
    """
    latitude, longitude, major_deg, minor_deg, orientation_deg = ellipse
    satellite = satellite_km(satellite_deg)
    axis = _unit(ecef_km(np.array(latitude), np.array(longitude)) - satellite)
    east = _unit(np.cross(axis, [0, 0, 1]))
    north = np.cross(east, axis)
    rays = ecef_km(points[:, 0], points[:, 1]) - satellite
    semi_major = np.tan(np.radians(major_deg / 2))
    semi_minor = np.tan(np.radians(minor_deg / 2))

    worst = 0.0
    for turn_rad in np.radians(orientation_deg + rotation_deg * np.array([-1, -0.37, 0, 0.61, 1])):
        major_axis = np.cos(turn_rad) * east + np.sin(turn_rad) * north
        minor_axis = np.cos(turn_rad) * north - np.sin(turn_rad) * east
        for bearing_rad in np.radians(np.arange(3, 360, 7.0)):
            tilt = _rotation(np.cos(bearing_rad) * east + np.sin(bearing_rad) * north, pointing_deg)
            along_major = rays @ (tilt @ major_axis)
            along_minor = rays @ (tilt @ minor_axis)
            depth = rays @ (tilt @ axis)
            offsets = np.hypot(along_major / semi_major, along_minor / semi_minor) / depth
            worst = max(worst, offsets.max())
    return worst

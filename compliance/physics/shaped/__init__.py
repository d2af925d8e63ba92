"""Shaped beams, which are known by their gain contours."""

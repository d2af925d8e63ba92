"""The project file, waivers and column maps."""

"""The heights of the ground, from the user's elevation tiles. Only this package uses rasterio."""

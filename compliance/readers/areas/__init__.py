"""Service areas and test points."""

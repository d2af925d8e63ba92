"""Numbers, units and coordinates, to and from text."""

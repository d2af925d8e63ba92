"""The engineering calculations, as itemised figures that text, JSON and reports all read."""

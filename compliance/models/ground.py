"""How far a station's own heights may differ from those of an elevation tile."""

# Twice the error that a tile is taken to have, since steep slopes and forest make it worse.
GROUND_AGREES_M = 30.0
# An antenna that is higher than this above the ground stands on no mast.
TALLEST_MAST_M = 650.0
# A tile is taken to be in error by this much.
TILE_ERROR_M = 15.0

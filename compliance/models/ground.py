"""How far a station's own heights may differ from those of an elevation tile."""

# SRTM is within 16 m of the ground in nine places of ten, and is worse on steep slopes and under forest.
GROUND_AGREES_M = 30.0
# An antenna that is higher than this above the ground stands on no mast.
TALLEST_MAST_M = 650.0
# A tile is taken to be in error by this much.
TILE_ERROR_M = 15.0

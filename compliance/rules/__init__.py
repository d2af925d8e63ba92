"""The criteria, and the functions that judge stations and beams by them."""

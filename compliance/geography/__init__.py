"""What lies where on the Earth: the shipped borders, and the ITU Regions."""

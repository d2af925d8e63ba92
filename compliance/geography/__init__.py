"""What lies where on the Earth: the shipped borders."""

"""Tables of any format, read into one array for each quantity."""

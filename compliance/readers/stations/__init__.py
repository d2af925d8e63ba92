"""Fixed stations from tables and T11 notices, with their antenna envelopes.

``table`` reads the rows of a file, ``defaults`` fills their blanks from a column map, and ``assembly`` works out and
checks each station's aim, bandwidth, power and antenna.
"""

"""Tables of any format, read into one array for each quantity.

Reading takes three steps, and each has one module that calls the others in order:

1. ``open_table`` finds the header and splits the rows into cells of text, whatever the format.
2. ``headers`` binds each column to a quantity and a unit. ``suspects`` finds those left unread that might matter.
3. ``records`` reads the cells of those columns, and logs the rows that are bad.
"""

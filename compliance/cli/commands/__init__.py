"""One module for each command. A command's docstring is its help.

The help loads all of these modules, so each imports what it calculates with only when it runs.
"""

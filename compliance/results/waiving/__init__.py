"""Which waiver covers which finding, and why the others do not. Only a run that has waivers loads this."""

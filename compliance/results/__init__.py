"""The findings of a run, with waivers applied; its verdict and exit status; and their plain records."""

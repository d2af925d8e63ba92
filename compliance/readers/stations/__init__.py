"""Fixed stations from tables and T11 notices, with their antenna envelopes."""

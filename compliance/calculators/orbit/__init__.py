"""The design of an orbit, and its figures."""

"""The printable reports: what they say, and how they become HTML and PDF."""

"""The commands under ``compliance beam``."""

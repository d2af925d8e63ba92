"""Bytes, encodings, kinds of file, and the syntax of TOML and JSON."""

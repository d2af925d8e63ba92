"""Pure calculation on arrays: no files and no limits."""

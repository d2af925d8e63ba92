"""Files to models: the only place that knows encodings, spellings and units."""

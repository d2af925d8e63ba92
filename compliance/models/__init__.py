"""The data that flows from the readers, through the rules, to the outputs."""

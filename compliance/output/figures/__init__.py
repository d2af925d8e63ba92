"""Pictures for the reports. They hold none of the users' text, and read in black and white."""

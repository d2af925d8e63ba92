"""An itemised link budget: each leg from its transmitter to its receiver, and the legs together."""

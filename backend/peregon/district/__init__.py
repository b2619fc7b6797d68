"""One district, live. Deterministic, with no I/O and no clock."""

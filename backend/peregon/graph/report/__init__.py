"""A period's indicators: punctuality, delay by cause, and speeds."""

"""Links to the field."""

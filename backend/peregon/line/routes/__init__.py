"""The route table, derived from the track plan."""

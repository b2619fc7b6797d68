"""The schematic, derived from the track plan."""

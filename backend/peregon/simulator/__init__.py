"""A railway to stand in for the field: interlockings, block and trains."""

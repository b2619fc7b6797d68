"""Train numbers that follow trains, from occupancy, switch positions and routes alone."""

"""What a dispatcher writes down: marks, orders, handovers, train cards and corrections."""

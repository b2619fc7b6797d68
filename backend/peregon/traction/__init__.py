"""How a train accelerates and brakes."""

"""Logic checks, and the alarms that they raise."""

"""Forecast, conflicts, the plan, and the solver behind it."""

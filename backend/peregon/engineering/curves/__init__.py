"""Running curves: a train's speed and time against distance."""

from peregon.engineering.curves.calculation import CALCULATION

__all__ = ["CALCULATION"]

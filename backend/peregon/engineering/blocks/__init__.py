"""Block layout: signals placed for a headway, and the check of an existing layout."""

from peregon.engineering.blocks.calculation import CALCULATION

__all__ = ["CALCULATION"]

"""The report, the graph's annex and the order log, as tables."""

"""The dispatcher's papers: marks, registered orders, handovers, cards and corrections."""

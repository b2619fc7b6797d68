"""Running curves, block layout, level crossings, intervals, capacity and workload."""

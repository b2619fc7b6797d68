"""Two real centres and a PostgreSQL under traffic, with faults at seeded random moments."""

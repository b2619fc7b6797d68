"""The database: journal, graph and accounts."""

"""Backups: one file that either kind of database can be restored from."""

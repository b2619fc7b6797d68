"""The line file: its format, and how it becomes a line."""

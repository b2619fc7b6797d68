"""The rules: may this command go, and if not, why."""

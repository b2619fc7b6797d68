"""What the command line prints without a traceback."""


class Explained(Exception):
    """An error whose own text tells a user what is wrong."""

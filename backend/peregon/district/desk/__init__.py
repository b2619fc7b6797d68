"""Commands: who may give them, and their life from being given to taking effect."""

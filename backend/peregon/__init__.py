"""Peregon: a dispatcher workstation for centralised traffic control."""

"""Trains that pass between this district and its neighbours."""

"""Checks of an installation: every kernel against its twin, and known values."""

"""Spherical caps in the window."""

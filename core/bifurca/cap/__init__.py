"""Spherical caps under pressure: snap-through, bifurcation into waves, and vibration."""

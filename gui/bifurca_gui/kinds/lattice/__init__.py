"""Domes, arches and free lattices in the window."""

"""Choosing meshes, finding the modes on them, and telling their kinds apart."""

"""Thin-walled members in the window."""

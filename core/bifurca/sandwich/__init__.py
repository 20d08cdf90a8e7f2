"""Rectangular sandwich panels, by hybrid-stress elements and transfer matrices."""

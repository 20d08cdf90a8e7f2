"""Reticulated domes, arches and frames, of pin-jointed bars or rigidly joined beams."""

"""Thin skew plates, by spline strips and by graded splines in both directions."""

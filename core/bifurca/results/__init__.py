"""What a solve returns: numbers, words, and plain arrays to draw. It is the same for every structure."""

from bifurca.results.charts import Chart, Series
from bifurca.results.result import Film, Measure, Result, Table
from bifurca.results.shapes import Field, Mesh, Shape

__all__ = ["Chart", "Field", "Film", "Measure", "Mesh", "Result", "Series", "Shape", "Table"]

"""How a model's figures are made. Saved with it, so that they can be made again after an edit."""

from typing import Annotated, ClassVar

from pydantic import Field

from bifurca.model.fields import Quantity, Whole
from bifurca.model.part import Part


class FigureSettings(Part):
    noun: ClassVar[str] = "Figure"

    width: Annotated[float, Quantity(at_least=20, at_most=1200)] = Field(
        default=170, title="Width (mm)", description="The width on paper."
    )
    height: Annotated[float, Quantity(at_least=20, at_most=1200)] = Field(
        default=105, title="Height (mm)", description="The height on paper."
    )
    dpi: Annotated[int, Whole(30, 2400)] = Field(
        default=200, title="Resolution (dpi)", description="Dots per inch of a bitmap."
    )

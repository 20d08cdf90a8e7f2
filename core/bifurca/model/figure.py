"""How a model's figures are made. Saved with it, so that they can be made again after an edit."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from bifurca.errors import ModelError
from bifurca.model.fields import Quantity, Whole
from bifurca.model.part import Part
from bifurca.model.units import ANGLE

MAX_PANELS = 24

Content = Literal["auto", "model", "shape", "chart", "modes", "pair", "path"]
Ordinal = Annotated[int, Whole(1, 1_000_000)]
Share = Annotated[float, Quantity(at_least=0, at_most=1)]
PaperSize = Annotated[float, Quantity(at_least=20, at_most=1200)]

_SMALLEST_CROP = 1e-4


class ShapeChoice(Part):
    noun: ClassVar[str] = "Shape"

    analysis: Ordinal = Field(default=1, title="Analysis", description="The analysis that it comes from.")
    shape: Ordinal = Field(default=1, title="Shape", description="The number of the mode or the state.")


class FigureSettings(Part):
    noun: ClassVar[str] = "Figure"

    width: PaperSize = Field(default=170, title="Width (mm)", description="The width on paper.")
    height: PaperSize = Field(default=105, title="Height (mm)", description="The height on paper.")
    dpi: Annotated[int, Whole(30, 2400)] = Field(
        default=300, title="Resolution (dpi)", description="Dots per inch of a PNG."
    )
    animation_dpi: Annotated[int, Whole(30, 600)] = Field(
        default=120, title="Resolution (dpi)", description="Dots per inch of a GIF or an MP4."
    )
    font_size: Annotated[float, Quantity(at_least=4, at_most=72)] = Field(
        default=9, title="Font size (pt)", description="The size of the text on paper."
    )
    transparent: bool = Field(
        default=False, title="Transparent ground", description="Else white. Animations are always on white."
    )
    greyscale: bool = Field(default=False, title="Greyscale", description="For print without colour.")
    title: bool = Field(default=True, title="Title", description="Write the model's title above the figure.")
    legend: bool = Field(default=True, title="Legend", description="Say what the colours and curves mean.")
    caption: bool = Field(default=True, title="Caption", description="Write a caption under the figure.")
    caption_text: str = Field(
        default="", max_length=2000, title="Caption text", description="In place of the automatic caption."
    )
    outline: bool = Field(
        default=False, title="Undeformed outline", description="Draw the structure at rest in thin lines."
    )

    show: Content = Field(default="auto", title="Show", description="What the figure is of.")
    analysis: Ordinal = Field(default=1, title="Analysis", description="The analysis whose result is shown.")
    shape: Ordinal = Field(default=1, title="Shape", description="The number of the mode or the state.")
    beside: ShapeChoice | None = Field(
        default=None,
        title="Beside",
        description="The other shape of a pair. Left out, it is the first of another kind.",
    )
    chart: Ordinal = Field(
        default=1, title="Chart", description="Counts the charts of the result, then those of the shape."
    )
    count: Annotated[int, Whole(1, MAX_PANELS)] = Field(
        default=6, title="Shapes on the sheet", description="At most this many shapes stand on a sheet."
    )
    field: str = Field(default="", max_length=200, title="Colour by", description="The name of a field.")
    amplitude: Annotated[float, Quantity(at_least=0, at_most=1000)] = Field(
        default=1, title="Amplitude", description="Multiplies the drawn displacements."
    )
    azimuth: Annotated[float, Quantity(ANGLE, at_least=-360, at_most=360)] | None = Field(
        default=None, title="Azimuth", description="The turn of the view about z. At 0, x runs to the right."
    )
    elevation: Annotated[float, Quantity(ANGLE, at_least=-90, at_most=90)] | None = Field(
        default=None, title="Elevation", description="The tilt of the view. At 90 it looks straight down."
    )
    cutaway: Share | None = Field(
        default=None, title="Cut-away", description="How far the structure is opened, from 0 to 1."
    )
    crop: tuple[Share, Share, Share, Share] | None = Field(
        default=None,
        title="Crop",
        description="The left, bottom, right and top of a close-up, as shares of the whole view.",
    )

    @model_validator(mode="after")
    def _crop_has_an_area(self) -> Self:
        if self.crop and min(self.crop[2] - self.crop[0], self.crop[3] - self.crop[1]) < _SMALLEST_CROP:
            raise ModelError(
                "This is [left, bottom, right, top]: right must exceed left, and top bottom.", ("crop",)
            )
        return self

"""The formats and the paper sizes that the export dialog offers."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Format:
    name: str
    extension: str
    sort: Literal["picture", "animation", "tables", "mesh", "deck"]
    about: str = ""

    @property
    def is_drawn(self) -> bool:
        return self.sort in ("picture", "animation")

    @property
    def file_filter(self) -> str:
        return f"{self.name} (*{self.extension})"


FORMATS = (
    Format("PNG picture", ".png", "picture"),
    Format("SVG drawing", ".svg", "picture"),
    Format("PDF drawing", ".pdf", "picture"),
    Format("GIF animation", ".gif", "animation"),
    Format("MP4 video", ".mp4", "animation"),
    Format("CSV tables and charts", ".csv", "tables"),
    Format(
        "VTU for ParaView",
        ".vtu",
        "mesh",
        "The undeformed mesh, with this shape's displacement and fields, and the other modes as further "
        "vectors. In ParaView, apply Warp By Vector.",
    ),
    Format(
        "CalculiX deck",
        ".inp",
        "deck",
        "The member as quadratic shell elements, with its supports, its loads and its analysis, for a second "
        "opinion. Run it with: ccx NAME",
    ),
)
REPORT_FILTERS = ["PDF (*.pdf)", "Word (*.docx)", "Web page (*.html)"]

PRESETS: dict[str, dict[str, float]] = {
    "One column": {"width": 85, "height": 70, "font_size": 8, "dpi": 600, "animation_dpi": 200},
    "Two columns": {"width": 170, "height": 105, "font_size": 9, "dpi": 300, "animation_dpi": 120},
    "Full page": {"width": 170, "height": 220, "font_size": 9, "dpi": 300, "animation_dpi": 120},
    "Slide": {"width": 304.8, "height": 171.45, "font_size": 16, "dpi": 160, "animation_dpi": 120},
}

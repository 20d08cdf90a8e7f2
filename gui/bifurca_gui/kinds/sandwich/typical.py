"""Typical faces and cores: round figures for a first design, to be replaced by a supplier's."""

from typing import Any

from bifurca.errors import Place
from bifurca.sandwich.description import SandwichModel
from bifurca_gui.tools.pointing import Proposal
from bifurca_gui.tools.workbench import Command

# E in GPa, ν, and density in kg/m³. The laminates are quasi-isotropic.
FACES = {
    "aluminium": (70, 0.33, 2700),
    "steel": (205, 0.3, 7850),
    "glass-epoxy laminate": (18, 0.3, 1850),
    "carbon-epoxy laminate": (50, 0.3, 1550),
}
# G and E through the thickness in MPa, and density in kg/m³. A honeycomb's G is that of its weaker way.
CORES = {
    "polyurethane foam": (3.5, 8, 40),
    "light PVC foam": (20, 70, 60),
    "dense PVC foam": (50, 170, 130),
    "end-grain balsa": (160, 3500, 150),
    "aramid honeycomb": (25, 140, 48),
    "aluminium honeycomb": (220, 1000, 72),
}
_CAUTION = "These are typical values, for a first design.\nCheck them against your supplier's data."


def commands(model: SandwichModel) -> list[Command]:
    def faces() -> Proposal | None:
        name = _chosen(
            "Typical faces", {name: f"E = {e} GPa, {rho} kg/m³" for name, (e, _, rho) in FACES.items()}
        )
        if name is None:
            return None
        modulus, nu, density = FACES[name]
        key = f"typical {name}"
        materials = {key: {"E": f"{modulus} GPa", "nu": nu, "density": density}}
        others = {name: each for name, each in model.materials.items() if each is not model.material}
        return _proposal(
            model, f"Use faces of {key}", {("materials",): others | materials, ("structure", "material"): key}
        )

    def core() -> Proposal | None:
        name = _chosen(
            "Typical cores", {name: f"G = {g} MPa, {rho} kg/m³" for name, (g, _, rho) in CORES.items()}
        )
        if name is None:
            return None
        shear, modulus, density = CORES[name]
        values = {
            "core_shear_modulus": f"{shear} MPa",
            "core_modulus": f"{modulus} MPa",
            "core_density": density,
        }
        return _proposal(
            model, f"Use a core of typical {name}", {("structure", key): each for key, each in values.items()}
        )

    return [
        Command(
            "Typical faces…",
            "Fill in the faces' material from a list.",
            faces,
            ("structure",),
            "mdi6.layers-outline",
        ),
        Command(
            "Typical cores…",
            "Fill in the core's properties from a list.",
            core,
            ("structure",),
            "mdi6.hexagon-multiple-outline",
        ),
    ]


def _proposal(model: SandwichModel, text: str, changes: dict[Place, Any]) -> Proposal:
    return Proposal(text, lambda: model.edited(changes), (("structure",),))


def _chosen(title: str, options: dict[str, str]) -> str | None:
    from PySide6.QtWidgets import QApplication, QInputDialog

    names = {f"Typical {name}: {figures}": name for name, figures in options.items()}
    dialog = QInputDialog(QApplication.activeWindow())
    dialog.setWindowTitle(title)
    dialog.setLabelText(_CAUTION)
    dialog.setOption(QInputDialog.InputDialogOption.UseListViewForComboBoxItems)
    dialog.setComboBoxItems(list(names))
    dialog.resize(460, 280)
    chosen = names.get(dialog.textValue()) if dialog.exec() else None
    dialog.deleteLater()
    return chosen

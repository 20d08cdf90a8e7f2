"""What keeps a lattice from being solved, named by its nodes and members."""

from collections.abc import Iterable

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from bifurca.arrays import Floats, Indices
from bifurca.errors import ModelError, Place
from bifurca.lattice.actions import MovedNodes, NodalLoad
from bifurca.lattice.assembly import Assembly
from bifurca.lattice.bars import Bars
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.geometry import Frame
from bifurca.lattice.rotations import cross, skew
from bifurca.lattice.structures import Dome
from bifurca.lattice.system import OUT_OF_PLANE
from bifurca.numerics.factors import SparseFactors
from bifurca.results import Mesh, Result, Shape

_COINCIDENT = 1e-7  # Of the structure's size.
_UNSTRAINED = 2e-7  # The members' extensions in a mechanism, for a unit of movement: round-off.
_NAMED = 8


def check(model: LatticeModel, frame: Frame) -> None:
    """Raise `ModelError` for the first kind of fault found."""
    if not len(frame.members):
        raise ModelError("There are no members yet. Join some nodes.", ("structure", "members"))
    _check_geometry(model, frame)
    _check_actions(model, frame)
    rigid = model.structure.joints == "rigid"
    if rigid:
        _check_sections(model, frame)
    held = frame.fixed.copy()
    held[:, OUT_OF_PLANE] |= frame.planar
    if not rigid and held[:, :3].all():
        raise ModelError("Every node is held, so nothing can move.", ("structure", "supports"))
    motion = _rigid_motion(frame, held) if rigid else _unstrained_motion(frame, held)
    if motion is not None:
        raise _mechanism(frame, motion, rigid)


def _listed(items: Iterable[object]) -> str:
    words = [str(each) for each in items]
    more = f" and {len(words) - _NAMED} more" if len(words) > _NAMED else ""
    return ("; " if any(" " in word for word in words[:1]) else ", ").join(words[:_NAMED]) + more


def _pairs(pairs: Indices) -> str:
    return _listed(f"{first} and {second}" for first, second in sorted((pairs + 1).tolist()))


def _check_geometry(model: LatticeModel, frame: Frame) -> None:
    def refuse(reason: str, key: str, index: int) -> ModelError:
        return ModelError(
            reason, ("structure", key, int(index)) if hasattr(model.structure, key) else ("structure",)
        )

    near = _COINCIDENT * frame.size
    if len(stubs := np.flatnonzero(frame.lengths <= near)):
        raise refuse(
            f"Members with no length: {_listed(stubs + 1)}. Delete them, or move an end.", "members", stubs[0]
        )
    distances, neighbours = KDTree(frame.points).query(frame.points, k=2, distance_upper_bound=near)
    if len(twins := np.unique(np.sort(neighbours[np.isfinite(distances[:, 1])], axis=1), axis=0)):
        raise refuse(
            f"Nodes at the same place: {_pairs(twins)}. Merge them, or move one.", "nodes", twins[0, 1]
        )
    _, first, group = np.unique(
        np.sort(frame.members, axis=1), axis=0, return_index=True, return_inverse=True
    )
    if len(doubles := np.flatnonzero(first[group.ravel()] != np.arange(len(frame.members)))):
        pairs = _pairs(np.column_stack([first[group.ravel()[doubles]], doubles]))
        raise refuse(
            f"Doubled members, which join the same nodes: {pairs}. Delete one of each.", "members", doubles[0]
        )
    if len(loose := np.setdiff1d(np.flatnonzero(~frame.fixed[:, :3].all(axis=1)), frame.members)):
        raise refuse(
            f"Nodes that no member reaches: {_listed(loose + 1)}. Join or delete them.", "nodes", loose[0]
        )
    if frame.planar and len(
        off := np.flatnonzero(np.abs(frame.points[:, 1] - np.median(frame.points[:, 1])) > near)
    ):
        raise refuse(
            f"Nodes off the xz plane: {_listed(off + 1)}. Give all the same y, or drop “plane”.",
            "nodes",
            off[0],
        )


def _check_actions(model: LatticeModel, frame: Frame) -> None:
    for index, load in enumerate(model.loads):
        if isinstance(load, NodalLoad):
            moment = load.moment or (0, 0, 0)
            if any(moment) and model.structure.joints == "pinned":
                raise ModelError(
                    "A pinned joint can't take a moment. Make the joints rigid.", ("loads", index, "moment")
                )
            if frame.planar and (load.force[1] or moment[0] or moment[2]):
                raise ModelError(
                    "This load acts out of the xz plane, in which the structure is held.", ("loads", index)
                )
    for index, each in enumerate(model.structure.imperfections):
        if frame.planar and isinstance(each, MovedNodes) and each.offset[1]:
            raise ModelError(
                "This moves nodes off the xz plane.", ("structure", "imperfections", index, "offset")
            )


def _check_sections(model: LatticeModel, frame: Frame) -> None:
    for place in np.unique(frame.section_of):
        name, section = list(frame.sections.items())[place]
        where: Place = ("sections", name) if name else ("section",)
        if name and isinstance(model.structure, Dome):
            where = (f"{name}_section",)
        for key in ("Iy",) if frame.planar else ("Iy", "Iz", "J"):
            if getattr(section, key) is None:
                raise ModelError(
                    f"Members with rigid joints bend, so their section needs {key}.",
                    ("structure", *where, key),
                )


def _rigid_motion(frame: Frame, held: np.ndarray) -> Floats | None:
    """Rigidly joined members can move without strain only as whole bodies."""
    count = len(frame.points)
    links = sparse.coo_array((np.ones(len(frame.members)), tuple(frame.members.T)), shape=(count, count))
    body_of = connected_components(links, directed=False)[1]
    for body in np.unique(body_of[frame.members[:, 0]]):
        nodes = np.flatnonzero(body_of == body)
        arms = frame.points[nodes] - frame.points[nodes].mean(axis=0)
        arms /= np.abs(arms).max()
        motions = np.tile(np.eye(6), (len(nodes), 1, 1))
        motions[:, :3, 3:] = -skew(arms)
        _, sizes, mixes = np.linalg.svd(
            np.vstack([motions[held[nodes]], np.zeros((6, 6))]), full_matrices=False
        )
        if sizes[-1] < _UNSTRAINED:
            motion = np.zeros((count, 3))
            motion[nodes] = mixes[-1, :3] + cross(mixes[-1, 3:], arms)
            return motion
    return None


def _unstrained_motion(frame: Frame, held: np.ndarray) -> Floats | None:
    """With every bar equally stiff, a soft member can't be taken for a missing one."""
    bars = Bars(frame.points, frame.members, frame.lengths)
    assembly = Assembly(frame.members, ~held[:, :3])
    stiffness = assembly.matrix(bars.tangent(0 * frame.points))
    factors = SparseFactors(stiffness + _UNSTRAINED**2 * sparse.eye_array(assembly.size), "NATURAL")
    state: Floats = np.random.default_rng(0).standard_normal(assembly.size)
    for _ in range(4):
        state = factors.solve(state)
        state /= np.linalg.norm(state)
    motion = assembly.spread(state)
    return motion if np.linalg.norm(bars.resultants(motion, linear=True)) < _UNSTRAINED else None


def _mechanism(frame: Frame, motion: Floats, rigid: bool) -> ModelError:
    sizes = np.linalg.norm(motion, axis=1)
    moving = _listed(np.flatnonzero(sizes > 0.3 * sizes.max()) + 1)
    what = f"These nodes move most: {moving}."
    if sizes.max() < 1e-5:
        what = "A straight run of members spins about its own axis. Hold that rotation at one node."
    elif not frame.fixed.any():
        what = "It has no supports. Add some."
    elif rigid:
        what += " Add supports."
    elif not frame.planar and np.ptp(frame.points[:, 1]) == 0:
        what += ' If it is a plane truss, set plane = "xz".'
    else:
        what += " Add members or supports, or make the joints rigid."
    reason = f"The structure is a mechanism: it can move without straining. {what}"
    mesh = Mesh(frame.points, bars=frame.members)
    shape = Shape("Mechanism", reason, mesh, motion / max(sizes.max(), 1e-5), group="mechanism")
    return ModelError(
        reason, ("structure",), illustration=Result("mechanism", reason, complete=False, shapes=(shape,))
    )

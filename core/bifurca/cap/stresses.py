"""The largest stress of an axisymmetric state, to compare with the yield stress."""

import numpy as np

from bifurca.arrays import Floats
from bifurca.cap.frusta import Sample
from bifurca.cap.shell import Shell

# A flat frustum also bends between its nodes, as the sphere does not. That moment is zero at these points.
_SHARES = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2


def largest_stress(shell: Shell, state: Floats) -> float:
    """Von Mises', on either face."""
    count, wall = shell.meridian.elements, shell.wall
    sample = Sample(shell.meridian, np.append(np.add.outer(np.arange(count), _SHARES), count))
    operators, unknowns = (
        sample.operators(0),
        shell.deformation(state).coefficients[sample.elements, 0, :, None],
    )
    forces = wall.forces((operators.gradient @ unknowns)[..., 0], np.zeros(2))
    moments = (operators.bending @ unknowns)[..., 0] @ wall.bending
    faces = np.vstack([forces + side * 6 * moments / wall.thickness for side in (1, -1)]) / wall.thickness
    along, around = faces[:, 0], faces[:, 1]
    return float(np.sqrt(along**2 - along * around + around**2).max())

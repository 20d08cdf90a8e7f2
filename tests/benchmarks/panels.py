"""Plates, panels and caps: the time of a default solve, and the transfer against SuperLU on one mesh."""

import time

from threadpoolctl import threadpool_limits

import bifurca
import bifurca_resources
from bifurca.numerics.eigen import MatrixPencil, lowest_positive
from tests.core.plate.plates import membrane, plate, solved
from tests.core.sandwich.panels import panel
from tests.core.sandwich.test_transfer import pencil_of

PRESSURE = [{"kind": "pressure", "value": 0.001}]


def seconds(work, *arguments):
    """The least processor time of three runs."""
    times = []
    for _ in range(3):
        start = time.process_time()
        work(*arguments)
        times.append(time.process_time() - start)
    return min(times)


def main():
    stiffeners = [{"at": at, "height": 80, "thickness": 3} for at in (333, 667)]
    cases = {
        "45° deck, bending": (plate("ffss", PRESSURE, skew=45), "static"),
        "45° deck, vibration": (plate("ffss", skew=45), "vibration"),
        "45° clamped plate, shear buckling": (plate("cccc", membrane(nxy=1), skew=45), "buckling"),
        "75° rhombus, bending": (plate("ssss", PRESSURE, skew=75), "static"),
        "75° rhombus, buckling": (plate("ssss", membrane(nx=1), skew=75), "buckling"),
        "sandwich, buckling": (panel(a=2000), "buckling"),
        "stiffened sandwich with a free edge": (
            panel("sssf", 0.02, a=2000, stiffeners=stiffeners),
            "buckling",
        ),
    }
    for name, case in cases.items():
        print(f"{name}: {seconds(solved, *case):.2f} s")
    cap = bifurca.load(bifurca_resources.FOLDER / "templates" / "cap.toml")
    print(f"cap with λ = 7: {seconds(bifurca.solve, cap):.2f} s")
    transfer = pencil_of(200, "ssss")
    direct = MatrixPencil(transfer.stiffness_matrix, transfer.weight_matrix)
    ratio = seconds(lowest_positive, transfer, 3) / seconds(lowest_positive, direct, 3)
    print(f"200 strips, three modes: the transfer takes {ratio:.1f} times as long as SuperLU")


if __name__ == "__main__":
    with threadpool_limits(1):
        main()

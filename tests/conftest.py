import os

from hypothesis import settings

# Tests run side by side, and BLAS threads would only compete.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--walk-seed", default="0", help="another random walk through the window")

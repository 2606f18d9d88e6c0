"""Fixtures and settings shared by all tests."""

import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("proofs", "constructed")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "collection: solves many of the files in PARISS_LP_DIR")


@pytest.fixture(scope="session")
def lp_dir():
    """The folder of test problems, which holds index.csv."""
    folder = os.environ.get("PARISS_LP_DIR")
    if not folder:
        pytest.skip("set PARISS_LP_DIR to the folder of test problems to run this test")
    return Path(folder)


def pytest_sessionstart():
    # A shell starts background jobs with SIGINT ignored, and the tests of Ctrl-C would then never end.
    signal.signal(signal.SIGINT, signal.default_int_handler)

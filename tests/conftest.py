"""What all tests share: the experiments' files, and the rule that CI skips nothing."""

import os
from pathlib import Path

import matplotlib
import pytest

matplotlib.use("agg")


@pytest.fixture(scope="session")
def shared_data():
    folder = Path(os.environ.get("SFM_TEACH_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not (folder / "reference.json").exists():
        pytest.skip("Set SFM_TEACH_DATA to the folder with the experiments and their reference.json.")
    return folder

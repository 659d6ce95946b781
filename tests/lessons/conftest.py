import matplotlib
import matplotlib.pyplot as plt
import pytest


@pytest.fixture(autouse=True)
def _leave_no_plots_or_style():
    with matplotlib.rc_context():
        yield
    plt.close("all")

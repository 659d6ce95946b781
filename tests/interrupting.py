"""A fixture that presses Ctrl+C in mid-run."""

import signal

import pytest

import sfm_teach as sfm


@pytest.fixture
def ctrl_c(monkeypatch):
    """`ctrl_c(when)` sends this process one real interrupt, before the first step at which `when(sim)`."""
    step, waiting = sfm.Simulation.step, []

    def watched(sim):
        if waiting and waiting[0](sim):
            waiting.clear()
            signal.raise_signal(signal.SIGINT)
        step(sim)

    monkeypatch.setattr(sfm.Simulation, "step", watched)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield waiting.append
    signal.signal(signal.SIGINT, usual)
    assert not waiting, "The moment for the interrupt never came."

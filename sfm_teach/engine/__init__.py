"""The engine. Start at `Simulation.step` in simulation.py, then read forces/driving.py."""

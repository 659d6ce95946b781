"""What every run needs. Start at `Simulation.step` in simulation.py, then read forces/driving.py.

These modules are here to be read. Programs use them through `sfm_teach`, whose names do not change.
"""

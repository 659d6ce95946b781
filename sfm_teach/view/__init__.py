"""The live viewer, plots and films."""

"""Sweeps, and the studies that reproduce each paper."""

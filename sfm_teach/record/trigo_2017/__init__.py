"""Trigo López 2017: Universality of the fundamental diagram in pedestrian dynamics."""

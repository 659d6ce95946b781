"""Periodicity. `Space` is written in _geometry.py, because recordings need it too."""

from sfm_teach._geometry import Period, Space

__all__ = ["Period", "Space"]

"""The record behind `sfm-teach reproduce`: the papers' claims, each beside our own numbers.

Each paper has a file or a folder of studies. `_papers.py` lists them, and says how to write one.
"""

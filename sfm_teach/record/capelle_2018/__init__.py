"""Capelle 2018: Implementation and validation of the social force model for crowd behaviour."""

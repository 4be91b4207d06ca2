"""The books' input tables and the bundled real data. Each frame has ``attrs["credit"]``."""

from demolib.data._books import book_table
from demolib.data._us_mortality import us_cohort_life_table, us_life_table, us_mortality

__all__ = ["book_table", "us_cohort_life_table", "us_life_table", "us_mortality"]

"""Counting on the Lexis plane: people, deaths and person-years by period, age and cohort."""

from demolib.lexis._lifelines import alive_at, deaths, person_years, reaching

__all__ = ["alive_at", "deaths", "person_years", "reaching"]

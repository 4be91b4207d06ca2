"""Life tables, survival curves and models of mortality."""

from demolib.mortality._lifetable import LifeTables, life_table, life_tables

__all__ = ["LifeTables", "life_table", "life_tables"]

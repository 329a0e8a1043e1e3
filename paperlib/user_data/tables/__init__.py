"""Cells to tables: the columns that were asked for, in any layout."""

"""A table to dates and numbers."""

"""One file for each way of laying out a table. Each sets `LAYOUT`, and is found by being here."""

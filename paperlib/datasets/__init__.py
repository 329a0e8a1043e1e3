"""The pinned outside sources, their readers and their simulated stand-ins."""

"""The reader of users' files: `files` gives cells, `layout` a table, and `reader` series."""

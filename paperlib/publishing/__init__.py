"""What builds the book: running its pages, Sphinx, the records and the students' notebooks."""

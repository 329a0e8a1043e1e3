"""A file of any kind becomes sheets, in two stages: `content` has its bytes, `sheets` its cells."""

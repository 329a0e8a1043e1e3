"""Bytes to cells: a file of any kind becomes sheets."""

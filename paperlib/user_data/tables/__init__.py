"""Cells to tables: the columns that were asked for, in any layout.

`selection` is the way in. It has `registry` try each of `layouts` on a `survey` of every sheet.
A layout answers with a `Table`, or with `CodedSeries`, which become one when series are picked.
"""

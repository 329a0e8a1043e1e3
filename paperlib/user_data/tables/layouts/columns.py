"""A name over each column, and a date in each row. Any sheet can be tried as this."""

from paperlib.user_data.tables.survey import Layout, Survey
from paperlib.user_data.tables.table import Table


def read(survey: Survey) -> Table:
    return survey.down.marked(survey.down.table, survey.request.chosen)


LAYOUT = Layout(position=100, read=read)

"""A series in each row, under a row of dates, or under years and their quarters or months."""

from paperlib.user_data.tables.coded import CodedSeries
from paperlib.user_data.tables.survey import Layout, Survey


def read(survey: Survey) -> CodedSeries | None:
    return survey.across.series() if survey.across else None


LAYOUT = Layout(position=50, read=read)

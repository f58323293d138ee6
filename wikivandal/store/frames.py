"""Query results as data frames."""

from typing import Any

import pandas as pd
from sqlalchemy import Connection, text

from wikivandal.store.sql_files import read_sql


def read_frame(connection: Connection, sql_name: str, **parameters: Any) -> pd.DataFrame:
    result = connection.execute(text(read_sql(sql_name)), parameters)
    return pd.DataFrame(result.fetchall(), columns=list(result.keys()))

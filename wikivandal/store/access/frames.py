"""Query results as data frames."""

from typing import Any

import pandas as pd
from sqlalchemy import Connection

from wikivandal.store.access.rows import run_sql


def read_frame(connection: Connection, sql_name: str, **parameters: Any) -> pd.DataFrame:
    result = run_sql(connection, sql_name, **parameters)
    return pd.DataFrame(list(map(tuple, result.fetchall())), columns=list(result.keys()))

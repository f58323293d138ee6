"""Loads one day of the wiki: revisions, blocks and accounts. A night also fills earlier gaps.

Backfill any range from the Trigger button. Reruns and overlaps are harmless.
"""

from datetime import UTC, datetime, timedelta

from airflow.sdk import DAG, CronDataIntervalTimetable, Param, get_current_context, task
from airflow.sdk.exceptions import AirflowSkipException

from wikivandal.orchestration.arguments import is_last_of_its_backfill, nightly_arguments
from wikivandal.orchestration.names import WIKI_POOL
from wikivandal.orchestration.operators import DEFAULT_ARGS, HISTORY, WikivandalOperator, outcome

with DAG(
    "wikivandal_nightly",
    description="Load one day of the wiki",
    doc_md=__doc__,
    # A plain cron string would give every run an empty interval.
    schedule=CronDataIntervalTimetable("0 0 * * *", timezone="UTC"),
    start_date=datetime(2001, 1, 15, tzinfo=UTC),
    catchup=False,
    default_args=DEFAULT_ARGS,
    params={
        "since": Param(None, type=["null", "string"], description="Leave empty to load the run's own day."),
        "until": Param(None, type=["null", "string"], description="Excluded. For example 2025-03-02; times are UTC."),
    },
    tags=["wikivandal"],
) as dag:
    load = WikivandalOperator(
        task_id="load", arguments=nightly_arguments, pool=WIKI_POOL, doc_md="Crawl the run's data interval."
    )

    @task(outlets=[HISTORY], trigger_rule="all_done", execution_timeout=timedelta(minutes=5))
    def announce() -> None:
        """Start a classification, unless more days of this backfill are on their way."""
        if not is_last_of_its_backfill(get_current_context()):
            raise AirflowSkipException("More days are on their way; the last one will start the classification.")

    load >> [announce(), outcome()]

"""Loads a dump, some pages or a category, and then starts a classification."""

from datetime import timedelta

from airflow.sdk import DAG, Param, task

from wikivandal.orchestration.arguments import form_arguments
from wikivandal.orchestration.names import WIKI_POOL
from wikivandal.orchestration.operators import DEFAULT_ARGS, HISTORY, WikivandalOperator, outcome

TEXT = ["null", "string"]

with DAG(
    "wikivandal_load",
    description="Load a dump, pages or a category",
    doc_md=__doc__,
    schedule=None,
    is_paused_upon_creation=False,
    default_args=DEFAULT_ARGS,
    params={
        "dump": Param(
            None, type=TEXT, title="Dump", description="A file, archive or folder that the workers can read."
        ),
        "pages": Param(None, type=["null", "array"], title="Pages", description="Or crawl these, one title a line."),
        "category": Param(None, type=TEXT, title="Category", description="Or crawl the pages directly in it."),
        "all_pages": Param(False, type="boolean", title="Whole wiki", description="Slow on a large wiki."),
        "since": Param(None, type=TEXT, title="Since", description="Limits a crawl. For example 2025-03-01, in UTC."),
        "until": Param(None, type=TEXT, title="Until", description="Limits a crawl; this time is excluded."),
    },
    tags=["wikivandal"],
) as dag:
    load = WikivandalOperator(
        task_id="load",
        arguments=form_arguments,
        pool=WIKI_POOL,
        retries=1,
        execution_timeout=timedelta(days=14),
        doc_md="Load what the form names. A retry goes on from what is stored.",
    )

    @task(outlets=[HISTORY], trigger_rule="all_done", execution_timeout=timedelta(minutes=5))
    def announce() -> None:
        """Start a classification of what was read, even if the rest could not be."""

    load >> [announce(), outcome()]

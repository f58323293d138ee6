"""Gives each editor a verdict, whenever new history has been loaded or a model trained.

Everyone keeps seeing the previous verdicts until the checks pass and the new ones are published.
"""

from typing import Any

from airflow.sdk import DAG, Param

from wikivandal.orchestration.operators import DEFAULT_ARGS, HISTORY, MODELS, VERDICTS, step
from wikivandal.pipeline.classify import CHECKS, PUBLISH, STEPS, Step

with DAG(
    "wikivandal_classify",
    description="From loaded history to verdicts",
    doc_md=__doc__,
    schedule=HISTORY | MODELS,
    # Loads that end during a run then share the next one.
    max_active_runs=1,
    is_paused_upon_creation=False,
    default_args=DEFAULT_ARGS,
    params={
        "publish_despite_warnings": Param(
            False, type="boolean", description="Accept a missing day, a collapse in volume or a jump in flags."
        )
    },
    tags=["wikivandal"],
) as dag:
    start = step("start", "Begin a classification, with the method's settings as they are now.")
    options: dict[Step, dict[str, Any]] = {CHECKS: {"retries": 0}, PUBLISH: {"outlets": [VERDICTS]}}
    tasks = {each: step(each.name, each.description, **options.get(each, {})) for each in STEPS}
    for each, task in tasks.items():
        task.set_upstream([tasks[earlier] for earlier in each.after] or start)
    tasks[PUBLISH] >> step("report", "Write report.html in the home folder, on the last loaded week.")
    tasks[PUBLISH] >> step("digest", "Tell digest_url of new standing damage; skipped if that is not set.")

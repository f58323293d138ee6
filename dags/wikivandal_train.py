"""Trains each model anew on the wiki's latest labels.

A new model is used only if it is no worse than the starter, or the chosen model, on held-out data.
A task is skipped while the wiki has too few labels, or `local_training` is false.
The figures are in each task's result, and in `analytics.models`.
"""

from airflow.sdk import DAG

from wikivandal.orchestration.operators import DEFAULT_ARGS, training

with DAG(
    "wikivandal_train",
    description="Retrain the models every week",
    doc_md=__doc__,
    schedule="0 6 * * 0",
    catchup=False,
    max_active_runs=1,
    max_active_tasks=1,
    default_args=DEFAULT_ARGS,
    tags=["wikivandal"],
) as dag:
    training("vandal", "The early warning on vandals' accounts.")
    training("spam", "The early warning on spammers' accounts.")
    training("edit", "The model that scores every edit.")

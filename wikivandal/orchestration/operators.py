"""Tasks run the `wikivandal` command in a process of its own, as Dask cannot start workers inside a task."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping
from datetime import timedelta
from typing import Any

from airflow.providers.standard.operators.empty import EmptyOperator
from airflow.sdk import Asset, BaseOperator, Context
from airflow.sdk.exceptions import AirflowFailException, AirflowSkipException

from wikivandal.errors import WikivandalError
from wikivandal.orchestration.connections import connection_variables

HISTORY = Asset("wikivandal_history")
MODELS = Asset("wikivandal_models")
VERDICTS = Asset("wikivandal_verdicts")

DEFAULT_ARGS = {
    "owner": "wikivandal",
    "retries": 3,
    "retry_delay": timedelta(minutes=2),
    "retry_exponential_backoff": 2.0,
    "max_retry_delay": timedelta(minutes=30),
    "execution_timeout": timedelta(hours=12),
}

_WRONG_USAGE = 2
_STOP_SECONDS = 20


class WikivandalOperator(BaseOperator):
    """Runs `wikivandal ARGUMENTS --format json`, and returns the few counts that it prints."""

    def __init__(self, *, arguments: Callable[[Context], list[str]], **options: Any) -> None:
        super().__init__(**options)
        self.arguments = arguments
        self._process: subprocess.Popen[str] | None = None

    def execute(self, context: Context) -> Mapping[str, Any]:
        command, *arguments = self.arguments(context)
        self.log.info("Running: wikivandal %s", " ".join([command, *arguments]))
        with tempfile.TemporaryFile() as output:
            status, message = self._run([command, "--format", "json", *arguments], output.fileno())
            output.seek(0)
            printed = output.read()
        if status == _WRONG_USAGE:
            # Trying again cannot mend a setting, or an entry of the form.
            raise AirflowFailException(message)
        if status:
            raise WikivandalError(message or f"wikivandal ended with status {status}; its output is above")
        summary: dict[str, Any] = json.loads(printed)[0]
        if "skipped" in summary:
            raise AirflowSkipException(summary["skipped"])
        return summary

    def on_kill(self) -> None:
        if self._process and self._process.poll() is None:
            self._process.terminate()
            try:
                self._process.wait(_STOP_SECONDS)
            except subprocess.TimeoutExpired:
                self._process.kill()

    def _run(self, arguments: list[str], output: int) -> tuple[int, str]:
        """The exit status, and the command's own account of a failure."""
        self._process = process = subprocess.Popen(
            [sys.executable, "-m", "wikivandal", *arguments],
            env={**os.environ, **connection_variables()},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        )
        failure: list[str] = []
        try:
            for line in map(str.rstrip, process.stderr or ()):
                if failure or line.startswith("Error: "):
                    failure.append(line.removeprefix("Error: "))
                    self.log.error("%s", line)
                else:
                    self.log.info("%s", line)
            return process.wait(), "\n".join(failure)
        finally:
            self.on_kill()


def outcome() -> EmptyOperator:
    """A run takes its state from its last tasks, and `announce` succeeds after a failed load too.

    Making `announce` a teardown is no way out: Airflow then runs it in a run that a person has marked failed, and
    lets that run end as a success.
    """
    return EmptyOperator(task_id="outcome", doc_md="Does nothing, but leaves the run failed if the load has failed.")


def step(name: str, description: str, **options: Any) -> WikivandalOperator:
    """A step of the classification that the task `start` began."""

    def arguments(context: Context) -> list[str]:
        draft = [] if name == "start" else ["--draft", str(context["ti"].xcom_pull(task_ids="start")["draft"])]
        return [
            "step",
            name,
            *draft,
            "--no-strict" if context["params"].get("publish_despite_warnings") else "--strict",
        ]

    return WikivandalOperator(task_id=name, arguments=arguments, doc_md=description, **options)


def training(kind: str, description: str) -> WikivandalOperator:
    """Skipped, with the reason, while the wiki has too few labels."""
    name = f"train_{kind}"
    return WikivandalOperator(task_id=name, arguments=lambda _: ["step", name], doc_md=description, outlets=[MODELS])

"""The `wikivandal` command. Commands import the pipeline late, so that --help and `sql` start at once."""

import atexit
import errno
import gc
import io
import logging
import os
import signal
import sys
from typing import Annotated

import typer

import wikivandal
from wikivandal.cli import airflow, database, evaluate, gate, mend, models, patrol, serve, steps
from wikivandal.errors import UsageError, WikivandalError
from wikivandal.printable import printable
from wikivandal.settings import withhold_mend_login

app = typer.Typer(
    help="Find vandals, spammers and vandal edits on any MediaWiki. It changes the wiki only on your order.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    *(steps.run, steps.demo, steps.ingest, steps.classify, serve.serve, serve.follow, mend.mend, patrol.cleanup),
    *(patrol.explain, patrol.decide, patrol.report, patrol.sample),
    *(models.train, models.score, models.use_model, models.backtest),
    *(steps.peel, database.sql, database.forget, airflow.airflow),
):
    app.command()(command)
app.add_typer(evaluate.app, name="evaluate")
app.command(hidden=True)(airflow.step)
app.add_typer(gate.app, name="gate")
app.add_typer(serve.app, name="patroller")
app.add_typer(database.app, name="db")


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"wikivandal {wikivandal.__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    pass


class _PrintableFormatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        return _printable_lines(super().formatMessage(record))


def _printable_lines(message: str) -> str:
    return "\n".join(map(printable, message.split("\n")))


def main() -> None:
    withhold_mend_login()
    # A name that the terminal's encoding lacks must not end the command.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # By default LightGBM's threads spin while they wait, which is very slow on a busy machine.
    os.environ.setdefault("OMP_WAIT_POLICY", "passive")
    # So do those of BLAS. They gain nothing here, and their number would change a model's last digits.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # The collector would walk the libraries' objects again and again while they load, and once more at the end.
    gc.set_threshold(100_000, 20, 20)
    atexit.register(gc.freeze)
    handler = logging.StreamHandler()
    handler.setFormatter(_PrintableFormatter())
    logger = logging.getLogger("wikivandal")
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    logger.propagate = False
    # A supervisor's stop then cleans up as Ctrl-C does.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    try:
        app(prog_name="wikivandal")
    except WikivandalError as error:
        print(f"Error: {_printable_lines(str(error))}", file=sys.stderr)
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        sys.exit(f"Error: {error.filename or 'The output'} cannot be written: the disk is full. Free some space.")

"""Commands that train models, score corpora and test both on the past."""

import logging
from pathlib import Path
from typing import Annotated

import typer

from wikivandal.cli.options import CLUSTER, DATABASE, SCORING, TRAINING, FormatOption, with_workspace
from wikivandal.cli.output import Format, print_record, print_rows
from wikivandal.errors import UsageError
from wikivandal.records import Kind
from wikivandal.runtime.workspace import Workspace

log = logging.getLogger(__name__)

KindArgument = Annotated[Kind, typer.Argument(case_sensitive=False, help="vandal, spam or edit.")]

_BACKTEST = (
    ("from", "since", "%Y-%m-%d"),
    ("model", "model", ""),
    ("edits", "edits", ","),
    ("rejected", "rejected", ","),
    ("flagged", "flagged", ".0%"),
    ("false", "false_flags_per_100", ".2f"),
    ("queued", "queued", ".0%"),
    ("false", "false_queued_per_100", ".2f"),
    ("queue a day", "queue_per_day", ",.2f"),
    ("hours stood", "hours_stood", ",.0f"),
    ("of them queued", "hours_stood_though_queued", ",.0f"),
    ("at 1%", "caught_at_1_percent", ".0%"),
    ("at 0.1%", "caught_at_1_per_mille", ".0%"),
)
_BACKTEST_LEGEND = """
flagged, queued: the later-rejected edits that were flagged, or worth a look, when saved. false: per 100 good edits.
hours stood: until the rejected edits were undone. at 1%, 0.1%: caught at that false-alarm rate, chosen with hindsight.
`wikivandal report` now has a chart of this."""


@with_workspace(*DATABASE, *CLUSTER, *TRAINING, "profile", "encoding", demo_flag=True)
def train(
    workspace: Workspace,
    kind: KindArgument,
    corpus: Annotated[list[Path] | None, typer.Option(help="Learn from these labelled files instead.")] = None,
    model_file: Annotated[Path | None, typer.Option(help="Write the model here, not into the database.")] = None,
    clean: Annotated[
        bool, typer.Option(help="Of a corpus, drop edits after the block and, for vandal, to the own user page.")
    ] = True,
    form: FormatOption = Format.TABLE,
) -> None:
    """Train a model on the wiki's own labels, or on corpora."""
    from wikivandal.pipeline.learn.train import train

    print_record(train(workspace, kind, corpus or (), model_file, clean), form)


@with_workspace(*DATABASE, *CLUSTER, "profile", "encoding")
def score(
    workspace: Workspace,
    kind: KindArgument,
    corpus: Annotated[list[Path], typer.Option(help="The accounts or edits to score; labels need not be there.")],
    model_file: Annotated[Path | None, typer.Option(help="From train --model-file; by default the starter.")] = None,
    first_edits: Annotated[int | None, typer.Option(min=1, help="Read only this many edits of each account.")] = None,
    reasons: Annotated[bool, typer.Option("--reasons", help="Add a column with the reasons.")] = False,
    form: FormatOption = Format.TABLE,
) -> None:
    """Score a corpus with the starter model or a model file."""
    from wikivandal.pipeline.learn.scoring import score_corpus

    if first_edits and kind is Kind.EDIT:
        raise UsageError("--first-edits is for accounts; the edit model scores each edit alone.")
    scores = score_corpus(workspace, kind, corpus, model_file, first_edits)
    columns = ["id", "score", "reasons"] if reasons else ["id", "score"]
    print_rows(columns, zip(*(scores[name].tolist() for name in columns), strict=True), form)


@with_workspace(*DATABASE, demo_flag=True)
def use_model(
    workspace: Workspace, model: Annotated[str, typer.Argument(help="An id from analytics.models, or a model file.")]
) -> None:
    """Go back to an earlier model, or take one from a file."""
    from wikivandal.pipeline.learn.train import use_model

    log.info("The %s model is now version %d. Run classify to score with it.", *use_model(workspace, model))


@with_workspace(*DATABASE, *CLUSTER, *SCORING, "profile", demo_flag=True)
def backtest(
    workspace: Workspace,
    periods: Annotated[int, typer.Option(min=1, max=100, help="Cut the history into so many equal parts.")] = 8,
    form: FormatOption = Format.TABLE,
) -> None:
    """What would have been caught, and when, using only each period's past."""
    from wikivandal.pipeline.learn.backtest import backtest

    results = backtest(workspace, periods)
    if form is not Format.TABLE:
        print_rows(list(results[0]), [list(each.values()) for each in results], form)
        return
    cells = [["" if each[key] is None else format(each[key], shape) for _, key, shape in _BACKTEST] for each in results]
    print_rows([heading for heading, *_ in _BACKTEST], cells, form)
    print(_BACKTEST_LEGEND)

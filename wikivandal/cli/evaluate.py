"""Commands that measure accuracy."""

import logging
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from wikivandal.cli.options import CLUSTER, DATABASE, FormatOption, with_workspace
from wikivandal.cli.output import Format, print_rows
from wikivandal.records import Classifier
from wikivandal.runtime.workspace import Workspace

log = logging.getLogger(__name__)

app = typer.Typer(help="The papers' experiments, and held-out figures.", no_args_is_help=True)

Corpus = Annotated[list[Path], typer.Option(help="Labelled files, or a folder of them.")]
CorpusOrWiki = Annotated[list[Path] | None, typer.Option(help="Labelled files; by default, the loaded wiki.")]
ClassifierOption = Annotated[Classifier, typer.Option(case_sensitive=False, help="For the paper's features.")]

_evaluation = with_workspace(*DATABASE, *CLUSTER, "profile", "encoding", "signals", demo_flag=True)


class Experiment(StrEnum):
    FOLDS = "folds"
    MONTHS = "months"
    TRAINING_SIZE = "training-size"
    FIRST_EDITS = "first-edits"
    TOOLS = "tools"
    LEAD = "lead"


@app.command()
@_evaluation
def vandal(
    workspace: Workspace,
    corpus: Corpus,
    test_from: Annotated[
        str | None, typer.Option(metavar="YYYY-MM", help="First month to test on; by default the last three.")
    ] = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """The default model under the clean protocol: trained on earlier months, tested on later ones."""
    from wikivandal.experiments.evaluation import evaluate_vandal

    _show(evaluate_vandal(workspace, corpus, test_from), form)


@app.command()
@_evaluation
def vews(
    workspace: Workspace,
    corpus: Corpus,
    experiment: Annotated[Experiment, typer.Option(help="Which of the paper's experiments.")] = Experiment.FOLDS,
    classifier: ClassifierOption = Classifier.SVM,
    with_reverts: Annotated[bool, typer.Option("--with-reverts", help="The paper's -WR variants.")] = False,
    form: FormatOption = Format.TABLE,
) -> None:
    """The experiments of the VEWS paper, on the corpus as it is."""
    from wikivandal.experiments.vews_experiments import VewsExperiments

    log.info("On UMDWikipedia these figures contain its leak. `evaluate vandal` gives those without it.")
    _show(getattr(VewsExperiments(workspace, corpus, classifier, with_reverts), experiment.name.lower())(), form)


@app.command()
@_evaluation
def spam(
    workspace: Workspace,
    corpus: CorpusOrWiki = None,
    classifier: ClassifierOption = Classifier.LIGHTGBM,
    form: FormatOption = Format.TABLE,
) -> None:
    """The spam paper's evaluation: ten folds, balanced and at 10% spammers."""
    from wikivandal.experiments.evaluation import evaluate_spam

    _show(evaluate_spam(workspace, corpus or (), classifier), form)


@app.command()
@_evaluation
def edit(
    workspace: Workspace,
    corpus: CorpusOrWiki = None,
    test: Annotated[list[Path] | None, typer.Option(help="Test on these files; by default, cross-validate.")] = None,
    base_rate: Annotated[
        float | None, typer.Option(min=0.0001, max=0.9999, help="Reweight precision to this share of vandalism.")
    ] = None,
    add_wiki: Annotated[bool, typer.Option("--add-wiki", help="Also try adding the loaded wiki's edits.")] = False,
    classifier: ClassifierOption = Classifier.FOREST,
    form: FormatOption = Format.TABLE,
) -> None:
    """The edit model beside the paper's features and the rule "flag every anonymous edit"."""
    from wikivandal.experiments.evaluation import evaluate_edit

    _show(evaluate_edit(workspace, corpus or (), test or (), base_rate, add_wiki, classifier), form)


def _show(results: list[dict[str, Any]], form: Format) -> None:
    columns = list(dict.fromkeys(name for result in results for name in result))
    print_rows(columns, [[result.get(name) for name in columns] for result in results], form)

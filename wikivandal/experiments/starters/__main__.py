"""Build the starter models. The same data and pinned libraries give the same bytes."""

import logging
from pathlib import Path
from typing import Annotated

import typer

from wikivandal.experiments.starters import account_starters as accounts
from wikivandal.experiments.starters.cards import figures_page
from wikivandal.experiments.starters.edit_starter import fit_edit_starter, gather_edits
from wikivandal.experiments.starters.leave_out import ALL, Fitted
from wikivandal.experiments.starters.verdict_weights import fit_weighings
from wikivandal.experiments.starters.wikis import Wikis
from wikivandal.files import replace_file
from wikivandal.models import verdict
from wikivandal.models.model_file import pack_model
from wikivandal.models.starters import BUILT_IN
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.store.server.embedded import EmbeddedServer

log = logging.getLogger(__name__)


def main(
    data: Annotated[Path, typer.Argument(exists=True, file_okay=False, help="The folder of public data.")],
    work: Annotated[Path, typer.Argument(help="For the databases, and the models that leave out a wiki each.")],
    output: Annotated[Path, typer.Option(help="Where the starters go.")] = BUILT_IN,
) -> None:
    """Build the starter models, and one set more without each wiki for the benchmarks."""
    logging.basicConfig(format="%(message)s")
    log.setLevel(logging.INFO)
    output.mkdir(parents=True, exist_ok=True)
    with Workspace(Settings.model_validate({"home": work})) as home:
        try:
            _build(Wikis(data, home), output)
        finally:
            EmbeddedServer(home.settings.home).stop()


def _build(wikis: Wikis, output: Path) -> None:
    def write(left_out: str, name: str, data: bytes) -> None:
        replace_file((output if left_out == ALL else wikis.left_out(left_out)) / name, data)

    def keep(fitted: Fitted, name: str) -> Fitted:
        for left_out, model in fitted.models.items():
            write(left_out, name, pack_model(model))
        log.info("%s is written.", name)
        return fitted

    # The vandal model reads the edit model's scores, and the verdict reads all three.
    edit, advert = fit_edit_starter(wikis, gather_edits(wikis))
    keep(edit, "edit.model")
    rows = accounts.account_rows(wikis)
    spam = keep(accounts.fit_spam_starter(wikis, rows), "spam.model")
    vandal = keep(accounts.fit_vandal_starter(wikis, rows), "vandal.model")
    for left_out, weighing in fit_weighings(wikis).items():
        write(left_out, verdict.FILE_NAME, weighing.to_json().encode())

    paper = accounts.fit_spam_starter(wikis, rows[rows["variant"] == "whole"], accounts.SPAM_PAPER)
    for left_out in paper.models.keys() - {ALL}:
        write(left_out, "paper-spam.model", pack_model(paper.models[left_out]))
    parts = {name: accounts.fit_vandal_starter(wikis, rows, recipe) for name, recipe in accounts.VANDAL_PARTS.items()}
    sections = {
        "Spam: editors, after their first edits": {"starter": spam, "the paper's features": paper},
        "Vandal: accounts, after their first edit": {"starter": vandal, **parts},
        "Edit: up to 6,000 labelled edits, drawn from the whole history": {"starter": edit},
        "The edit model's part for adverts: edits that add a link or a contact": {"starter": advert},
    }
    replace_file(output / "figures.md", figures_page(sections).encode())


if __name__ == "__main__":
    typer.run(main)

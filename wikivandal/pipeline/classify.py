"""The steps of a classification and their order. `classify` runs them all; the DAG makes a task of each."""

import logging
from collections import Counter
from collections.abc import Callable
from pkgutil import resolve_name
from typing import NamedTuple

from sqlalchemy import exists, func, select

from wikivandal.errors import NothingToDoError, UsageError
from wikivandal.pipeline.steps.drafts import exclusively, start_draft
from wikivandal.runtime.runs import recorded
from wikivandal.runtime.side_by_side import run_side_by_side
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.schema.tables.loaded import revisions

log = logging.getLogger(__name__)


class Step(NamedTuple):
    name: str
    """Its task in the DAG, and its rows in analytics.runs."""
    outcome: str
    """The line for the log, with gaps for the counts that the step returns."""
    description: str
    function: str
    """Named rather than imported: a task that runs one step should not load the libraries of all."""
    after: tuple["Step", ...] = ()

    def load(self) -> Callable[[Workspace, int], dict[str, int]]:
        function: Callable[[Workspace, int], dict[str, int]] = resolve_name(f"wikivandal.pipeline.{self.function}")
        return function


EDGES = Step(
    "edges",
    "Pairs of editors in the network: {edges:,}",
    "Turn reverts, edits that were left alone, votes and barnstars into signed edges between editors.",
    "steps.edges:build_edges",
)
EDIT_FEATURES = Step(
    "edit_features",
    "Edits measured: {edits:,}",
    "Measure what each new edit did to the text, and its editor's record.",
    "steps.edit_features:compute_edit_features",
)
MODELS = Step(
    "models",
    "Models in use: {in_use}",
    "Take the starter models, or what the wiki or the operator has put in their place.",
    "learn.model_choice:choose_models",
)
EDIT_SCORING = Step(
    "edit_scoring",
    "Edits scored: {edits:,}",
    "Score the edits that are new or changed.",
    "learn.scoring:score_edits",
    after=(EDIT_FEATURES, MODELS),
)
FIRST_EDITS = Step(
    "first_edits",
    "Editors whose first edits were read: {changed_accounts:,}",
    "Find the regulars, each editor's first edits, and how foreign those were.",
    "steps.first_edits:find_first_edits",
    after=(EDIT_FEATURES,),
)
VEWS_FEATURES = Step(
    "vews_features",
    "Editors measured for the vandal model: {accounts:,}",
    "Edit pairs, their states, and how each changed account moves through the wiki.",
    "steps.account_features:compute_vews_features",
    after=(FIRST_EDITS, EDIT_SCORING),
)
SPAM_FEATURES = Step(
    "spam_features",
    "Editors measured for the spam model: {accounts:,}",
    "What each changed account wrote, and its sizes, timing, links and name.",
    "steps.account_features:compute_spam_features",
    after=(FIRST_EDITS,),
)
LABELS = Step(
    "labels",
    "Editors whom the wiki has clearly accepted or rejected: {accounts:,}",
    "Sum up each changed editor's edits, and label the editor by blocks, deletions, reverts and decisions.",
    "steps.labels:label_accounts",
    after=(EDGES, FIRST_EDITS, EDIT_SCORING),
)
SCORING = Step(
    "scoring",
    "Editors scored: {spam_scores:,} for spam, {vandal_scores:,} for vandalism",
    "Score the accounts that are new or changed.",
    "learn.scoring:score_accounts",
    after=(VEWS_FEATURES, SPAM_FEATURES, EDGES),
)
TRAINING = Step(
    "training",
    "Models trained on this wiki and put in use: {models}",
    "Improve the starter models when the wiki's labels have something to teach, and score with those that win.",
    "learn.retraining:retrain",
    after=(SCORING, LABELS),
)
CAMPAIGNS = Step(
    "campaigns",
    "Suspected spammers: {suspects:,}. Campaigns: {campaigns:,}",
    "Name the suspected spammers, and tie them to those who push the same things.",
    "steps.campaigns:find_campaigns",
    after=(TRAINING,),
)
PEELING = Step(
    "peeling",
    "Editors in the reliable core: {reliable:,}",
    "Peel the network, less the suspects' votes, down to its reliable core.",
    "steps.peeling_and_voting:peel_network",
    after=(CAMPAIGNS,),
)
VOTING = Step(
    "voting",
    "Editors whom the core voted on: {legitimate:,} in favour, {vandal:,} against",
    "Let the core vote on its neighbours, and those whom it approves vote on theirs.",
    "steps.peeling_and_voting:vote_network",
    after=(PEELING,),
)
VERDICTS = Step(
    "verdicts",
    "Editors with a verdict: {editors:,}",
    "Weigh the evidence into one verdict for each editor.",
    "steps.verdicts:decide_verdicts",
    after=(VOTING,),
)
DAMAGE = Step(
    "damage",
    "Suspect edits looked for in today's pages: {edits_checked:,}",
    "Find which of the suspect edits readers can still see.",
    "steps.damage:check_survival",
    after=(VERDICTS,),
)
CHECKS = Step(
    "checks",
    "Data checks run: {run}. Warnings: {warnings}",
    "Stop here if the data or the verdicts look wrong.",
    "steps.checks:check_draft",
    after=(VERDICTS,),
)
PUBLISH = Step(
    "publish",
    "The new verdicts are published.",
    "Show the new verdicts to everyone, in one transaction.",
    "steps.drafts:publish",
    after=(DAMAGE, CHECKS),
)

STEPS = (
    EDGES,
    EDIT_FEATURES,
    MODELS,
    EDIT_SCORING,
    FIRST_EDITS,
    VEWS_FEATURES,
    SPAM_FEATURES,
    LABELS,
    SCORING,
    TRAINING,
    CAMPAIGNS,
    PEELING,
    VOTING,
    VERDICTS,
    DAMAGE,
    CHECKS,
    PUBLISH,
)
"""Each comes after those that it needs."""


TASK_MODULE = "wikivandal.pipeline.learn.scoring"
"""It imports the libraries of all the steps' tasks."""


def classify(workspace: Workspace, show_early: Callable[[], object] | None = None) -> None:
    """On a wiki's first classification, `show_early` is called once the starters' findings are there to be read."""
    workspace.expect_work(TASK_MODULE)
    with exclusively(workspace):
        with workspace.database.transaction() as connection:
            is_first = not connection.scalar(select(func.store.current_classification()))
        if show_early and is_first:
            draft = _run(workspace, skipped=TRAINING)
            from wikivandal.pipeline.learn.retraining import due_for_training

            if not due_for_training(workspace, draft):
                return
            show_early()
        _run(workspace)


def _run(workspace: Workspace, skipped: Step | None = None) -> int:
    draft = start(workspace)
    # A cluster that the settings ask for is opened now, so that a wrong URL costs no work.
    workspace.runner(is_little_work=True)
    run_side_by_side(STEPS, lambda step: step is skipped or run_step(workspace, step, draft))
    return draft


def start(workspace: Workspace) -> int:
    from wikivandal.pipeline.load.catch_up import catch_up

    with workspace.database.transaction() as connection:
        if not connection.scalar(select(exists(revisions.select()))):
            raise NothingToDoError("The database holds no revisions yet. Load some with: wikivandal ingest SOURCE")
    catch_up(workspace)
    return start_draft(workspace)


def run_step(workspace: Workspace, step: Step, draft: int) -> dict[str, int]:
    """A step that is run again replaces its own rows."""
    with recorded(workspace, step.name) as run:
        run.counts = step.load()(workspace, draft)
    log.info("%s", step.outcome.format_map(Counter(run.counts)))
    return run.counts


def step_named(name: str) -> Step:
    for step in STEPS:
        if step.name == name:
            return step
    raise UsageError(f"No step is called {name}. Are the DAG files of the same version as wikivandal?")

"""Gives each editor a verdict, whenever new history has been loaded or a model trained.

The work goes into a draft. Analysts keep seeing the previous verdicts until the checks pass and it is published.
"""

from airflow.sdk import DAG, Param

from wikivandal.orchestration.operators import DEFAULT_ARGS, HISTORY, MODELS, VERDICTS, step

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
    start = step("start", "Open a draft, with the method's settings as they are now.")
    edges = step("edges", "Turn the fate of edits, votes and barnstars into signed edges between editors.")
    peeling = step("peeling", "Peel the network down to its reliable core.")
    voting = step("voting", "Let the core judge its neighbours, and those whom it approves judge theirs.")
    first_edits = step("first_edits", "Find each account's first edits, and which accounts have changed.")
    vews = step("vews_features", "Edit pairs, their states, and how each changed account moves through the wiki.")
    spam = step("spam_features", "Sizes, timing, links and name of each changed account.")
    edit = step("edit_features", "Measure what each new edit did to the text, and its editor's record.")
    labels = step("labels", "Label accounts by their blocks, their reverts and patrollers' decisions.")
    models = step("models", "Take the starter models, and improve them when the wiki's labels have grown.")
    scoring = step("scoring", "Score the accounts and edits that are new or changed.")
    campaigns = step("campaigns", "Name the suspected spammers, and tie them to those who push the same things.")
    verdicts = step("verdicts", "Combine the evidence into one verdict for each editor.")
    checks = step("checks", "Stop here if the data or the verdicts look wrong.", retries=0)
    publish = step("publish", "Show the draft to analysts, in one transaction.", outlets=[VERDICTS])
    report = step("report", "Write report.html in the home folder, on the last loaded week.")

    start >> edit >> first_edits >> [vews, spam, labels] >> models >> scoring >> campaigns
    start >> edges >> labels
    campaigns >> peeling >> voting >> verdicts >> checks >> publish >> report

"""The shipped starters on made-up cases. They show that each kind is handled, and say nothing about accuracy."""

import csv
from dataclasses import replace
from datetime import timedelta

import pytest

from tests.shared_data import shared
from tests.spammed_wiki import BIOGRAPHY, HIDDEN_LINKS, Wiki
from tests.wikis import START, load, rows, value
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.cleanup import plan_cleanup
from wikivandal.pipeline.load.forget import forget
from wikivandal.store.patrol.review import decide

BULLETIN = "Our friendly crew repairs leaking roofs, gutters and chimneys across the county, with free quotes for {}."


def verdicts(workspace):
    return dict(rows(workspace, "SELECT editor, verdict FROM editor_verdicts"))


@pytest.fixture(scope="module")
def overrun(new_workspace):
    wiki = Wiki()
    for name in ("TracyJhw04", "~2025-31337-42"):
        wiki.save(name, f"User:{name}", BIOGRAPHY.format(name, "www.lucky-spins.com"))
    wiki.append("192.0.2.5", 1, HIDDEN_LINKS)
    wiki.save("192.0.2.6", wiki.titles[2], "trodelcana\n" + wiki.text(wiki.titles[2]))
    slipped = wiki.text(wiki.titles[3]).replace(" is the ", " is the [http://www.essay-kings.com essay writing] ", 1)
    wiki.save("Janet88", wiki.titles[3], slipped)
    for number in range(240):
        wiki.save(
            f"Bot{'ABCD'[number % 4]}x9K",
            f"Offer {number // 8}",
            BIOGRAPHY.format(number, f"deal{number}.biz") + f" [[Deal {number}]]",
        )
    wiki.save(
        "Marta Ruiz",
        "User:Marta Ruiz",
        f"Hi, I am Marta. I work on [[{wiki.titles[0]}]].\n\nHome page: https://martaruiz.org/",
    )
    wiki.save(
        "Okke", "User:Okke", "Hello! I study history and like to fix typos. My website is [https://okke-b.nl here]."
    )
    wiki.append(
        "Film fan", 4, " The harbour festival was filmed in 1950.<ref>https://youtube.com/watch?v=1</ref>", "source"
    )
    wiki.save("LuckyVid77", "User:LuckyVid77", BIOGRAPHY.format("Vic", "youtube.com"))
    wiki.save("Cat", wiki.titles[5], wiki.text(wiki.titles[5]) + " A month later.")
    wiki.edits[-1] = replace(wiki.edits[-1], saved_at=START + timedelta(days=60))
    return wiki.classified(new_workspace())


def test_each_kind_of_spam_is_named_before_anyone_has_reacted(overrun):
    found = verdicts(overrun)
    spammers = ("TracyJhw04", "~2025-31337-42", "192.0.2.5", "192.0.2.6", "Janet88", "BotAx9K")
    assert {name: found[name] for name in spammers} == dict.fromkeys(spammers, "spammer")
    assert rows(overrun, "SELECT DISTINCT source FROM models WHERE is_in_use") == [("starter",)]


def test_honest_newcomers_with_links_are_left_alone(overrun):
    found = verdicts(overrun)
    assert [found[name] for name in ("Marta Ruiz", "Okke", "Film fan", "Ann")] == ["unknown"] * 3 + ["benign"]


def test_the_reasons_can_be_checked_at_a_glance(overrun):
    said = dict(rows(overrun, "SELECT editor, reasons FROM editor_verdicts"))
    assert said["192.0.2.5"] == "The only edit looks like advertising for pharma-outlet.co.uk, hidden from readers."
    assert said["TracyJhw04"].endswith(
        "Other suspected editors posted the same thing: lucky-spins.com, nearly the same text."
    )
    reasons = dict(rows(overrun, "SELECT editor, figures FROM editor_verdicts"))
    assert "links to pharma-outlet.co.uk; hides it: a box of no size" in reasons["192.0.2.5"]
    assert "shares lucky-spins.com" in reasons["TracyJhw04"] and "~2025-31337-42" in reasons["TracyJhw04"]
    assert "(by the starter model)" in reasons["Janet88"]


def test_spambots_who_edit_after_each_other_gain_nothing(overrun):
    assert rows(overrun, "SELECT * FROM signed_edges WHERE source LIKE 'Bot%'") == []
    assert rows(overrun, "SELECT editor FROM reliable_editors WHERE editor NOT IN ('Ann', 'Bob', 'Cat')") == []
    assert value(overrun, "SELECT count(*) FROM store.regulars") == 3
    assert rows(overrun, "SELECT editor FROM account_labels WHERE label = 'benign' AND editor LIKE 'Bot%'") == []


def test_a_popular_domain_ties_nobody(overrun):
    assert rows(overrun, "SELECT editor FROM campaigns WHERE editor = 'Film fan' OR shared LIKE '%youtube%'") == []


def test_a_forgotten_editor_leaves_the_reasons_of_others_at_once(overrun, new_workspace):
    workspace = new_workspace(copy_of=overrun)
    forget(workspace, [], ["User:TracyJhw04"], ["~2025-31337-42"])
    shown = rows(workspace, "SELECT reasons || figures FROM editor_verdicts UNION ALL SELECT reasons FROM edit_scores")
    assert "lucky-spins" not in value(
        workspace, "SELECT reasons || figures FROM editor_verdicts WHERE editor = 'TracyJhw04'"
    )
    assert not [reasons for (reasons,) in shown if "campaign" in (reasons or "") and "~2025" in reasons]


def test_a_confirmed_spammer_raises_suspicion_of_the_campaign(new_workspace):
    wiki = Wiki()
    for number, name in enumerate(("Roofer", "Second hand", "Third hand")):
        wiki.append(name, number, f"\n\n{BULLETIN.format(name)}", "add a note")
    for number, name in enumerate(("Linker", "Other linker"), 5):
        wiki.append(name, number, f" [https://{name[0]}.mill-deals.co.uk/ {name}]", "source")
    workspace = wiki.classified(new_workspace(local_training=False))
    query = "SELECT editor, probability FROM editor_verdicts"
    before = dict(rows(workspace, query))
    with workspace.database.transaction() as connection:
        for name in ("Roofer", "Linker"):
            decide(connection, name, "spammer", "someone")
    classify(workspace)
    after = dict(rows(workspace, query))
    assert rows(
        workspace, "SELECT array_agg(editor ORDER BY editor), shared FROM campaigns GROUP BY campaign_id, 2 ORDER BY 2"
    ) == [
        (["Linker", "Other linker"], "mill-deals.co.uk"),
        (["Roofer", "Second hand", "Third hand"], "nearly the same text"),
    ]
    for name in ("Second hand", "Third hand", "Other linker"):
        assert after[name] / (1 - after[name]) > 3 * before[name] / (1 - before[name])


@pytest.mark.slow
def test_the_first_few_decisions_teach_the_spam_model(new_workspace):
    wiki = Wiki()
    for number in range(12):
        wiki.append(f"Visitor {number}", number, f" The small garden served the mill in 19{number}.", "add")
    for number in range(12, 20):
        wiki.save(
            f"Healer {number}",
            f"Notice {number}",
            f"== Notice ==\nRing [[Madame]] {number} for love spells and charms.",
        )
    for number in range(20):
        wiki.append("Ann", number, " It is old.")
    wiki.edits[-1] = replace(wiki.edits[-1], saved_at=START + timedelta(days=60))
    workspace = wiki.classified(new_workspace())
    scores = "SELECT editor, spam_score FROM editor_verdicts"
    before = dict(rows(workspace, scores))
    with workspace.database.transaction() as connection:
        for number in range(12, 17):
            decide(connection, f"Healer {number}", "spammer", "someone")
    in_use = "SELECT source FROM models WHERE is_in_use AND kind = 'spam'"
    frozen = new_workspace(copy_of=workspace, local_training=False)
    for each in (workspace, frozen):
        classify(each)
    after = dict(rows(workspace, scores))
    assert (value(workspace, in_use), value(frozen, in_use)) == ("wiki", "starter")
    assert dict(rows(frozen, scores)) == before and value(frozen, "SELECT count(*) FROM models") == 3
    assert after["Healer 19"] > 5 * before["Healer 19"] and after["Visitor 1"] < 0.05
    assert "this wiki's model" in value(
        workspace, "SELECT reasons FROM account_scores WHERE editor = 'Healer 19' AND kind = 'spam'"
    )

    with workspace.database.transaction() as connection:
        for number in range(12, 17):
            decide(connection, f"Healer {number}", None, "someone")
    classify(workspace)
    assert dict(rows(workspace, scores)) == before


@pytest.mark.slow
def test_a_score_does_not_know_what_regulars_write_later(new_workspace):
    wiki = Wiki()
    wiki.append("Early", 0, " See [https://quarry-notes.org/granite granite quarries].")
    scores = "SELECT kind, score FROM account_scores WHERE editor = 'Early' ORDER BY 1"
    before = rows(wiki.classified(new_workspace()), scores)
    wiki.append("Ann", 1, " More on granite quarries: https://quarry-notes.org/granite")
    wiki.append("Late", 2, " See [https://quarry-notes.org/granite granite quarries].")
    workspace = wiki.classified(new_workspace())
    assert rows(workspace, scores) == before
    foreign = (
        "SELECT editor, value FROM account_features WHERE feature = 'foreign_domains' AND editor IN ('Early', 'Late')"
    )
    assert dict(rows(workspace, foreign)) == {"Early": 1, "Late": 0}


def test_current_revisions_are_enough_for_spam_pages(command, workspace, tmp_path):
    wiki = Wiki()
    for number in range(2):
        wiki.save("PilarKroll70", "User:PilarKroll70", BIOGRAPHY.format(number, "lucky-spins.com"))
    wiki.append("Passer-by", 39, f" See [[{wiki.titles[1]}]].")
    load(workspace, wiki.latest.values())
    assert "current revision only" in command("classify", on=workspace).stderr
    assert {name for name, verdict in verdicts(workspace).items() if verdict in ("spammer", "vandal")} == {
        "PilarKroll70"
    }


def test_one_command_names_the_spambots_of_a_real_wiki(command, workspace):
    """The starter has learnt from this wiki, so this shows only that the parts fit."""
    shown = command("run", shared("small-wikis/noiopen.xml.xz"), on=workspace).stdout
    with shared("small-wikis/labels/noiopen.csv").open(encoding="utf-8") as file:
        labels = {row["editor"]: row["label"] for row in csv.DictReader(file)}
    named = [labels[name] for name, verdict in verdicts(workspace).items() if verdict in ("spammer", "vandal")]
    assert named.count("spammer") > 65 and "honest" not in named
    assert f"{len(named)} spammer" in shown and "by spam" in shown and "[http" in shown


def test_a_history_that_came_through_an_import_is_judged_like_any_other(new_workspace):
    wiki = Wiki()
    for name in ("TracyJhw04", "PilarKroll70"):
        wiki.save(name, f"User:{name}", BIOGRAPHY.format(name, "www.lucky-spins.com"))
    wiki.append("Okke", 0, " It is old.")
    found, judged = [], "SELECT replace(editor, 'imported>', ''), verdict, probability FROM editor_verdicts ORDER BY 1"
    for prefix in ("", "imported>"):
        workspace = new_workspace()
        load(
            workspace, [replace(edit, editor=prefix + edit.editor) for edit in sorted(wiki.edits, key=lambda e: e.page)]
        )
        classify(workspace)
        found.append(rows(workspace, judged))
    assert found[0] == found[1] and [name for name, verdict, _ in found[1] if verdict == "spammer"] == [
        "PilarKroll70",
        "TracyJhw04",
    ]
    plan = plan_cleanup(workspace, only_confirmed=False)
    assert ([page["title"] for page in plan.deletions], plan.blocks) == (["User:PilarKroll70", "User:TracyJhw04"], [])

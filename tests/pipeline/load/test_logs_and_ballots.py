from dataclasses import replace

import pytest

from tests.shared_data import shared
from tests.wikis import history, load, rows, value
from wikivandal.errors import WikivandalError
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.profiles import load_profiles


def test_a_real_logging_dump(workspace):
    ingest(workspace, [str(shared("blocks/simplewiki-pages-logging.xml"))])
    counts = dict(rows(workspace, "SELECT action, count(*) FROM blocks GROUP BY 1"))
    assert counts["block"] == 26
    assert value(workspace, "SELECT count(*) FROM blocks WHERE is_indefinite") == 8


def test_a_block_log_as_a_spreadsheet_saves_it(workspace, tmp_path):
    path = tmp_path / "blocks.csv"
    lines = ["My blocks", "Timestamp;Action;Target;Indefinite;Reason", "", "2020-01-02 03:04;Block;User:NA;TRUE;spam"]
    path.write_text("\r\n".join(lines), encoding="utf-16")
    ingest(workspace, [str(path), str(path)])
    assert rows(workspace, "SELECT editor, cause, is_indefinite FROM blocks") == [("NA", "spam", True)]
    path.write_text("\n".join([*lines, "01/02/2020;block;X;no;spam"]))
    with pytest.raises(WikivandalError, match=r"blocks\.csv: line 5: "):
        ingest(workspace, [str(path)])


def on_page(title, edits):
    return [replace(edit, title=title) for edit in edits]


@pytest.mark.parametrize("rules", ["survival", "paper"])
@pytest.mark.slow
def test_votes_become_edges_and_follow_the_latest_text(new_workspace, rules):
    workspace = new_workspace(rules=rules)
    voted = "==Support==\n# [[User:Ann]]\n==Oppose==\n# [[User:Bob]]\n==Neutral==\n# [[User:Cat]]"
    versions = [*(f"{voted}\n{n}" for n in range(20)), voted.replace("[[User:Ann]]", "<s>[[User:Ann]]</s>")]
    edits = on_page("Wikipedia:Requests for adminship/Dan", history(*(("Clerk", text) for text in versions)))
    for part, expected in [(edits[:-1], {("Ann", "Dan", 1), ("Bob", "Dan", -1)}), (edits[-1:], {("Bob", "Dan", -1)})]:
        load(workspace, part)
        classify(workspace)
        assert set(rows(workspace, "SELECT source, target, sign FROM signed_edges")) == expected


def test_a_new_profile_reaches_what_is_already_loaded(workspace, tmp_path):
    load(workspace, on_page("Wikipedia:Wahl/Dan", history(("Ann", "==Pro==\n# [[User:Ann]]"))))
    (tmp_path / "blocks.csv").write_text("timestamp,target,reason\n2020-01-01,X,Unsinn")
    ingest(workspace, [str(tmp_path / "blocks.csv")])
    state = "SELECT (SELECT count(*) FROM ballots), (SELECT cause FROM blocks)"
    assert rows(workspace, state) == [(0, "other")]
    (tmp_path / "own.toml").write_text(
        "blocks.vandalism = ['unsinn']\n[community]\nelection_pages = ['Wahl/']\nsupport = ['pro']"
    )
    workspace.profiles = load_profiles(str(tmp_path / "own.toml"))
    classify(workspace)
    assert rows(workspace, state) == [(1, "vandalism")]


def test_forget_removes_a_name_and_a_text_for_good(workspace, command, tmp_path):
    edits = history(("Ann", "a"), ("Real Name", "a b"), ("Ann", "a b [[Secret]]", "secret"), ("Real Name", "c"))
    (tmp_path / "blocks.csv").write_text("timestamp,target,reason\n2020-01-01,Real Name,spam")
    load(workspace, edits[:3])
    classify(workspace)
    command("forget", "--editor", "Real_Name", "--revision", edits[2].id, "--only", "text", on=workspace)
    load(workspace, edits)
    ingest(workspace, [str(tmp_path / "blocks.csv")])
    assert rows(workspace, "SELECT editor, text_hidden, comment FROM revisions ORDER BY rev_id")[1:] == [
        (None, False, ""),
        ("Ann", True, "secret"),
        (None, False, ""),
    ]
    assert rows(workspace, "SELECT editor FROM editors UNION SELECT editor FROM editor_verdicts") == [("Ann",)]
    assert rows(workspace, "SELECT 1 FROM blocks UNION ALL SELECT 1 FROM added_links") == []

"""On the simulated wiki, so nothing here speaks of real accuracy."""

import re

import lxml.html
import pytest

from tests.wikis import STUB, history, load, rows, value
from wikivandal.errors import InputError
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.learn.backtest import backtest
from wikivandal.pipeline.load.ingest import ingest


def test_a_backtest_prints_a_table_and_adds_a_chart(simulated, new_workspace, command, tmp_path):
    workspace = new_workspace(copy_of=simulated)
    _, _, first, second, both, *_ = command("backtest", "--periods", 2, on=workspace).stdout.splitlines()
    assert " starter " in first and " wiki " in second and "all periods  5,898" in both
    command("report", "-o", tmp_path / "r.html", on=workspace)
    assert lxml.html.parse(tmp_path / "r.html").xpath("//h2[.='Backtest']/following-sibling::img")


def test_a_period_is_scored_the_same_whatever_comes_after_it(simulated, simulated_files, new_workspace, tmp_path):
    quarters = backtest(new_workspace(copy_of=simulated), periods=4)
    last = f"{quarters[3]['since']:%Y-%m-%dT%H:%M:%SZ}"

    def rewritten(revision):
        """The same history, but what is written in the last period differs."""
        is_late = re.search("<timestamp>(.*?)<", revision[0])[1] >= last
        return re.sub("<comment>.*?</comment>", "<comment>lol</comment>", revision[0]) if is_late else revision[0]

    (tmp_path / "dump.xml").write_text(
        re.sub(r"(?s)<revision>.*?</revision>", rewritten, simulated_files.dump.read_text())
    )
    ingest(other := new_workspace(), [str(tmp_path / "dump.xml")])
    others = backtest(other, periods=4)
    assert others[:3] == quarters[:3] and others[3] != quarters[3]
    assert quarters[2]["queued"] >= quarters[2]["flagged"] > 0 and quarters[-1]["roc_auc"] > 0.8


def test_a_backtest_needs_texts(workspace):
    load(workspace, history(("A", STUB)))
    with pytest.raises(InputError, match="needs histories with their texts"):
        backtest(workspace, periods=2)


def test_the_second_level_is_sized_by_a_rate_or_a_budget(simulated, new_workspace):
    share = "SELECT avg(is_worth_a_look::int) FROM edit_scores WHERE NOT is_reverted"
    classify(by_rate := new_workspace(copy_of=simulated, review_false_alarm_rate=0.05))
    assert float(value(by_rate, share)) == pytest.approx(0.05, abs=0.002)
    classify(by_budget := new_workspace(copy_of=simulated, review_budget=4))
    recent = "saved_at > (SELECT max(saved_at) - interval '30 days' FROM edit_scores)"
    assert 110 <= value(by_budget, f"SELECT count(*) FROM edit_scores WHERE is_worth_a_look AND {recent}") <= 120
    assert rows(by_rate, "SELECT 1 FROM edit_scores WHERE is_flagged AND NOT is_worth_a_look") == []

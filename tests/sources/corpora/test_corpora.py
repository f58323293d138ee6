import json

import pytest

from tests.wikis import START
from wikivandal.errors import InputError
from wikivandal.sources.corpora.account_corpus import read_account_corpus
from wikivandal.sources.corpora.edit_corpus import CorpusChange, read_edit_corpus

HEADER = "username,revid,revtime,pagetitle"
ACCOUNTS = f"""{HEADER},label
NA,1,2024-01-31T00:00:00Z,User talk:Zoë,vandal
007,2,2024-01-31T00:00:00Z,A b,benign
null,3,2024-01-31T00:00:00Z,C,
"""


def saved(folder, content, name="corpus.csv", encoding="utf-8"):
    (folder / name).write_bytes(content.encode(encoding))
    return [folder / name]


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        (ACCOUNTS.replace("\n", "\r\n\r\n"), "utf-8-sig"),
        (ACCOUNTS.replace(",", "\t"), "utf-16"),
        (ACCOUNTS.replace("ë", "e\u0308").replace("A b", "A\xa0b"), "utf-8"),
        ("Exported accounts\n" + ACCOUNTS.replace(",", ";").replace("username", "UserName"), "utf-8"),
        (ACCOUNTS.replace("2024-01-31T00:00:00Z", "31.01.2024 00:00").replace("vandal", "Vandal"), "utf-8"),
        (ACCOUNTS.replace("User talk:Zoë", "https://w.invalid/wiki/User_talk:Zo%C3%AB").replace("A b", "A_b"), "ascii"),
    ],
)
def test_accounts_as_people_save_them(tmp_path, content, encoding):
    clean = read_account_corpus(saved(tmp_path, ACCOUNTS))
    assert [(each.name, each.label) for each in clean] == [("NA", "vandal"), ("007", "benign"), ("null", None)]
    assert clean[0].edits[1].namespace == 3
    assert read_account_corpus(saved(tmp_path, content, encoding=encoding)) == clean


def test_labels_from_file_names_and_from_the_list_of_users(tmp_path):
    saved(tmp_path, f"{HEADER}\nA,1,2024-01-01,T\nB,2,2024-01-01,T\n", "benign_2013_2.csv")
    saved(tmp_path, "B\t7\t2024-01-01T00:00:00Z\tspam\tspammer\n", "users.tsv")
    found = [(each.label, each.blocked_at, each.month) for each in read_account_corpus([tmp_path])]
    assert found == [("benign", None, "2013-02"), ("spammer", START, "2013-02")]


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        ("A,1.2E+08,2024-01-01,T,", "line 2: '1.2E\\+08' is not a whole number"),
        ("A,1,01/02/2024,T,", "line 2: .* day first or month first"),
        ("A,1,2024-01-01,T,maybe", "line 2: 'maybe' is no label"),
        ("A,1,2024-01-01,T,1\nA,2,2024-01-01,T,0", "line 3: A is benign here"),
        ("A,1,2024-01-01,T,\nA,1,2024-01-02,T,", "line 3: revision 1 has another time"),
        ("", "no edits found"),
    ],
)
def test_faulty_accounts_are_named(tmp_path, rows, problem):
    with pytest.raises(InputError, match=problem):
        read_account_corpus(saved(tmp_path, f"{HEADER},label\n{rows}\n"))


def test_the_three_forms_of_an_edit_corpus_agree(tmp_path):
    expected = [CorpusChange("7", "NA", START, "T", "", True, b"a", b'a,\n"b"')]
    edit = {"ID": 7, "editor": "NA", "timestamp": "2024-01-01", "title": "T", "comment": "", "label": True}
    lines = saved(tmp_path, "\n" + json.dumps(edit | {"old": "a", "new": 'a,\n"b"'}), "e.txt", "utf-16")
    table = saved(tmp_path, 'id,editor,timestamp,title,comment,old,new,label\n7,NA,2024-01-01,T,,a,"a,\n""b""",1\n')
    pan = tmp_path / "pan"
    (pan / "article-revisions" / "part1").mkdir(parents=True)
    saved(
        pan,
        "editid,editor,oldrevisionid,newrevisionid,edittime,editcomment,articletitle\n7,NA,1,2,2024-01-01,null,T",
        "edits.csv",
    )
    saved(pan, "editid,class,annotators,totalannotators\n7,vandalism,3,3", "gold-annotations.csv")
    saved(pan, "a", "article-revisions/part1/1.txt")
    with pytest.raises(InputError, match=r"no file 2\.txt"):
        list(read_edit_corpus([pan]))
    saved(pan, 'a,\n"b"', "article-revisions/part1/2.txt")
    assert [list(read_edit_corpus(paths)) for paths in (lines, table, [pan])] == [expected] * 3


@pytest.mark.parametrize(
    ("content", "problem"),
    [('{"id": 1, "old": ""}', "line 1: no value for new"), ('{"id": 1,', "not a JSON object"), ("[{}]", "JSON Lines")],
)
def test_faulty_edits_are_named(tmp_path, content, problem):
    with pytest.raises(InputError, match=problem):
        list(read_edit_corpus(saved(tmp_path, content)))

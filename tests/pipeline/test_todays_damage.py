"""Today's spam, gamed trust, moves and overlays. The inputs are made up, and no starter has learnt from them."""

import csv
import re
from contextlib import closing

import pytest

from tests.shared_data import shared
from tests.spammed_wiki import Wiki, follow
from tests.wikis import rows, value
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.live.scorer import LiveScorer
from wikivandal.pipeline.live.unsaved import Assessor, Unsaved
from wikivandal.pipeline.load.forget import forget
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.store.patrol.review import decide
from wikivandal.web.cleanup_files import write_cleanup

FLAGGED = "SELECT editor FROM editor_verdicts WHERE verdict IN ('vandal', 'spammer')"
ADVERT = (
    "Looking for {0}? Order now at the lowest price, with free shipping and a bonus for new customers!<br><br>"
    "Visit our website: [http://best-{0}.example/offer buy cheap {0} online]"
)


def column(workspace, query):
    return {each for (each,) in rows(workspace, query)}


@pytest.fixture
def cleaned(workspace, tmp_path):
    def run(folder):
        ingest(workspace, [str(shared(f"faults/{folder}/wiki.xml"))])
        classify(workspace)
        write_cleanup(workspace, tmp_path, only_confirmed=False)
        return {path.name: path.read_text(encoding="utf-8").splitlines() for path in tmp_path.glob("*.*")}

    return run


def refuses(lists, address):
    return bool(re.search(rf"(?:https?:)?//+[a-z0-9_\-.]*({'|'.join(lists['spam-domains.txt'])})", address, re.I))


def test_spam_of_today(cleaned, workspace):
    cleaned("spam-of-today")
    authors = {"Deskline88", "Marlo Quince", "Agen Hoki77", "Priya Castell", "Ban8899", "Colin Ashby"}
    assert column(workspace, "SELECT editor FROM standing_damage") == authors
    campaigns = rows(
        workspace, "SELECT array_agg(editor ORDER BY editor), shared FROM campaigns GROUP BY campaign_id, 2"
    )
    assert campaigns == [(["Deskline88", "Marlo Quince"], "+18775550163")]
    assert {("Priya Castell", "handle", "telegram:coin_rescue_555"), ("Agen Hoki77", "domain", "hoki77.example")} < set(
        rows(workspace, "SELECT editor, kind, value FROM added_contacts")
    )
    assert "+18775550163" in value(workspace, "SELECT reasons FROM standing_damage WHERE editor = 'Marlo Quince'")

    forget(workspace, [], ["Recovering lost coins"], [])
    classify(workspace)
    told = "SELECT value FROM added_contacts UNION SELECT reasons || figures FROM editor_verdicts"
    assert not [each for each in column(workspace, told) if "coin_rescue" in each]


def test_trust_is_gamed(cleaned, workspace):
    lists = cleaned("trust-is-gamed")
    goods = ("payday loans", "replica watches", "diet pills")
    pages = [f"All about {each} {number}" for each in goods for number in range(4)]
    # On Canker, a spammer has reverted an honest edit.
    assert column(workspace, "SELECT page_title FROM standing_damage") == {*pages, "Canker"}
    assert value(workspace, "SELECT editor FROM standing_damage WHERE page_title = 'Canker'") == "GroverPike51"
    assert [
        refuses(lists, f"http://{name}.example/") for name in ("quickcash", "timeshop", "slimnow", "fruit-advice")
    ] == [*(True, True, True, False)]
    assert lists["block-users.txt"] == ["GroverPike51", "Wilma Sorrel"]
    assert column(workspace, FLAGGED) == {"GroverPike51", "Wilma Sorrel", "Tobiah"}
    assert value(workspace, "SELECT rejected_edits FROM editor_verdicts WHERE editor = 'Nadia Brook'") == 0
    assert set(pages[8:]) <= set(lists["delete-pages.txt"]) <= set(pages)
    [(turned_at, reasons)] = rows(workspace, "SELECT turned_at, reasons FROM editor_verdicts WHERE editor = 'Tobiah'")
    assert f"{turned_at:%d %H:%M}" == "28 16:03" and "After 11 ordinary edits" in reasons


def test_a_class_of_students(cleaned):
    lists = cleaned("class-of-students")
    assert (lists["delete-pages.txt"], lists["block-users.txt"]) == (["Best payday loans guide"], ["DarrinKettle48"])


def test_a_link_in_a_template_or_a_wrapper(cleaned):
    lists = cleaned("link-in-template-or-wrapper")
    goods = ("diet pills", "online casino bonus", "payday loans", "replica watches")
    assert lists["delete-pages.txt"] == [f"Best {each} guide" for each in goods]
    assert all(refuses(lists, f"http://{name}.example/") for name in ("lockfast", "spinwin", "slimtabs", "pokerden"))
    assert not refuses(lists, "https://web.archive.org/")


def test_page_move_vandalism(cleaned, workspace):
    lists = cleaned("page-move-vandalism")
    assert column(workspace, "SELECT editor FROM standing_damage") == {"Wheelz4ever", "Helpdesk9921", "DarrinKettle48"}
    assert "Wheelz4ever" in column(workspace, FLAGGED) and "Fenwick Ash" not in column(workspace, FLAGGED)
    assert lists["delete-pages.txt"] == []
    repairs = list(csv.DictReader(lists["restore.csv"]))
    assert {row["old_title"] for row in repairs} >= {"Pollination", "Rootstock", "Grafting", "Cider press"}
    assert all(row["old_title"] for row in repairs)


def test_a_template_that_covers_the_page(cleaned, workspace):
    cleaned("template-overlay")
    assert rows(workspace, "SELECT page_title, editor FROM standing_damage") == [
        ("Template:Infobox tree", "Glimmerfax")
    ]


def test_a_confirmed_number_counts_against_the_very_next_edit_unless_a_regular_uses_it(workspace):
    wiki = Wiki()
    wiki.append("Ann", 0, " The mill's office is on +44 1632 960155.")
    wiki.append("Earlier", 1, " The harbour master is on +44 1632 960777.")
    wiki.save("Caller", "Help", "Ring +44 1632 960777 or +44 1632 960155 for help.")
    wiki.classified(workspace)

    def spam(number):
        old = wiki.text(wiki.titles[2])
        new = f"{old} The keeper's telephone is +44 (1632) {number}."
        change = Unsaved(
            wiki.titles[2], "Next", "", old.encode(), new.encode(), int(wiki.edits[-1].saved_at.timestamp())
        )
        with closing(Assessor(workspace)) as assessor:
            return assessor.assess(change).spam

    assert spam("960-777") < 0.5
    with workspace.database.transaction() as connection:
        decide(connection, "Caller", "spammer", "someone")
    with closing(LiveScorer(workspace)) as scorer:
        scorer.judge_decisions()
    assert spam("960-777") > 0.8 and spam("960-155") < 0.5
    assert "Earlier" not in column(workspace, FLAGGED)


def test_a_veteran_who_turns_is_named_by_the_follower(workspace):
    wiki = Wiki()
    for number in range(220):
        wiki.append("Ann", number % 40, f" The mill was painted in {1700 + number}.")
    wiki.classified(workspace)
    for goods in ("viagra", "casino", "loans"):
        wiki.save("Ann", f"Cheap {goods}", ADVERT.format(goods))
        follow(workspace, wiki.edits[-1:])
    assert column(workspace, FLAGGED) == {"Ann"}
    assert column(workspace, "SELECT page_title FROM standing_damage") == {
        "Cheap viagra",
        "Cheap casino",
        "Cheap loans",
    }


def test_trust_takes_substantial_work_that_others_let_stand(workspace):
    wiki, sentence = Wiki(), " The miller's daughter kept the books of the old mill for many years."
    for number in range(30):
        wiki.append("Typist", number % 10, ".")
        wiki.append("Writer", 10 + number % 10, sentence)
        wiki.append("Unread", 20 + number % 10, sentence)
    for number in range(14):
        wiki.append("Ann", number, " It is old.")
    regulars = "SELECT name FROM store.regulars JOIN store.editors USING (editor_id)"
    assert column(wiki.classified(workspace), regulars) == {"Ann", "Bob", "Cat", "Writer"}


def test_a_revert_counts_as_much_as_its_author_is_trusted(workspace):
    wiki = Wiki()
    for number, (name, reverter) in enumerate({"One": "Ann", "Two": "Stranger", "Three": "Passer-by"}.items()):
        before = wiki.text(wiki.titles[number])
        wiki.append(name, number, f" See [https://leaflet-{number}.example/ the leaflet].")
        wiki.save(reverter, wiki.titles[number], before, "rv spam")
    wiki.append("Bob", 2, " It is old.")
    found = (
        "SELECT editor, rejected_edits, figures ~ 'called spam' FROM editor_verdicts WHERE editor ~ '^(One|Two|Three)'"
    )
    assert set(rows(wiki.classified(workspace), found)) == {("One", 1, True), ("Two", 0, False), ("Three", 1, False)}


def test_only_what_regulars_have_left_on_a_page_is_its_custom(workspace):
    wiki = Wiki()
    for page in (0, 1):
        for number in range(6):
            wiki.append(f"Firm {page}{number}", page, f"\n* [https://firm-{page}{number}.example/ Firm {number}]")
    for regular in ("Ann", "Bob"):
        wiki.append(regular, 0, " It is old.")
    for page in (0, 1):
        wiki.append(f"Next {page}", page, f"\n* [https://next-{page}.example/ Next]")
    found = "SELECT editor, value FROM account_features WHERE feature = 'accepted_links' AND editor LIKE 'Next%'"
    assert dict(rows(wiki.classified(workspace), found)) == {"Next 0": 6, "Next 1": 0}

"""The platform's record of itself."""

from sqlalchemy import ARRAY, BigInteger, Boolean, Column, Identity, Table, Text, false, text
from sqlalchemy.dialects.postgresql import INT8MULTIRANGE, JSONB

from wikivandal.store.schema.tables.base import Time, column, key, metadata

installation = Table(
    "installation",
    metadata,
    key("fingerprint", Text, "Digest of the migrations and views last applied."),
    comment="Lets a command see with one query that the database is up to date.",
)

applied_profile = Table(
    "applied_profile",
    metadata,
    key("part", Text, "A section of the profile."),
    column("digest", Text, "Digest of the section that the stored rows were made with."),
    comment="Lets a change of profile reach what is already loaded.",
)

request_pace = Table(
    "request_pace",
    metadata,
    key("only_row", Boolean, "Always true, so that there is at most one row."),
    column("next_at", Time, "No worker of any run may send a request before this."),
    comment="The rate limiter and back-off that all crawls share.",
)

checked_ids = Table(
    "checked_ids",
    metadata,
    key("only_row", Boolean, "Always true, so that there is at most one row."),
    column("ids", INT8MULTIRANGE, "Each is stored, is not on the wiki, or is left to the crawl of its time."),
    comment="The revision ids among which no back-dated revision can be missing.",
)

followers = Table(
    "followers",
    metadata,
    key("source", Text, "recentchanges or stream."),
    column("heard_until", Time, "All changes before this have been loaded and scored."),
    column("position", Text, "For a stream, the id of the event at that time.", nullable=True),
    column("swept_until", Time, "Until when the logs, and what the source does not show, have been crawled."),
    column("seen_at", Time, "When a follower last wrote this row."),
    comment="Where following the wiki has got to.",
)

runs = Table(
    "runs",
    metadata,
    Column("run_id", BigInteger, Identity(), primary_key=True, comment="Rises with each start."),
    column("step", Text, "What ran."),
    column("since", Time, "Start of its window, if it had one.", nullable=True),
    column("until", Time, "End of its window, which is excluded.", nullable=True),
    column("started_at", Time, "When it started.", server_default=text("clock_timestamp()")),
    column("finished_at", Time, "When it ended; NULL while it runs, or if it was killed.", nullable=True),
    column("counts", JSONB, "What it did, in numbers.", nullable=True),
    column("error", Text, "Why it failed.", nullable=True),
    column("failures", ARRAY(Text), "Each file, page or revision that it could not load.", nullable=True),
    column("is_skipped", Boolean, "Whether it had nothing to work on, as `error` says.", server_default=false()),
    comment="Every run of a step.",
)

backtests = Table(
    "backtests",
    metadata,
    key("since", Time, "Start of the period."),
    column("figures", JSONB, "What the models of that time would have caught."),
    comment="The last backtest, for the report.",
)

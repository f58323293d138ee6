-- What edit_pairs.sql reads. It is filled from the wiki's tables or from a corpus.
CREATE TEMPORARY TABLE account_edits (
    editor_id bigint NOT NULL,
    editor text NOT NULL,
    rev_id bigint NOT NULL,
    saved_at timestamptz NOT NULL,
    title text NOT NULL,
    namespace integer NOT NULL,
    size_change integer,
    domains text[],
    new_domains integer,
    reverted_at timestamptz,
    by_cluebot boolean,
    stiki_score double precision,
    stiki_reputation double precision,
    liftwing_score double precision
) ON COMMIT DROP;

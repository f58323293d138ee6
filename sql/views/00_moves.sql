-- In every language, a move leaves the text as it was, and links the old and the new title in its summary.
CREATE OR REPLACE FUNCTION store.move_titles(summary text) RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE
AS $$
SELECT regexp_match(summary, '\[\[([^]|]+)\]\][^[]*\[\[([^]|]+)\]\]')
$$;

-- The title that an edit gave its page, by making or moving it. A later move is not the maker's doing.
CREATE OR REPLACE FUNCTION store.naming_of(edit store.edits, summary text)
RETURNS TABLE (chosen_title text, old_title text, digest bigint)
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
SELECT chosen.titles[2], chosen.titles[1], hash_record_extended(ROW(edit.editor_id, chosen.titles[2]), 0)
FROM (
    SELECT CASE
        WHEN edit.is_unchanged THEN store.move_titles(summary)
        WHEN edit.position = 1 THEN ARRAY[NULL, coalesce(
            (
                SELECT (store.move_titles(revision.comment))[1] FROM store.edits AS move
                INNER JOIN store.revisions AS revision ON move.rev_id = revision.rev_id
                WHERE move.page_id = edit.page_id AND move.is_unchanged AND store.move_titles(revision.comment) IS NOT NULL
                ORDER BY move.position
                LIMIT 1
            ),
            (SELECT page.title FROM store.pages AS page WHERE page.page_id = edit.page_id)
        )]
    END AS titles
    OFFSET 0
) AS chosen
$$;

-- MediaWiki leaves a redirect under the old title, in the mover's name. That title is not the mover's page.
CREATE OR REPLACE FUNCTION store.is_left_by_move(edit_id bigint) RETURNS boolean
LANGUAGE sql STABLE PARALLEL SAFE SECURITY DEFINER SET search_path = ''
AS $$
SELECT EXISTS (
    SELECT FROM store.revisions AS own
    INNER JOIN store.pages AS page ON own.page_id = page.page_id
    INNER JOIN store.revisions AS other
        ON
            own.editor_id = other.editor_id AND own.comment = other.comment
            AND other.saved_at BETWEEN own.saved_at - interval '1 minute' AND own.saved_at + interval '1 minute'
    INNER JOIN store.edits AS move ON other.rev_id = move.rev_id AND move.is_unchanged
    WHERE own.rev_id = edit_id AND (store.move_titles(own.comment))[1] = page.title
)
$$;

-- The title that a page had before a move, and before the mover's other moves of it just before.
CREATE OR REPLACE FUNCTION store.title_before(move_id bigint) RETURNS text
LANGUAGE sql STABLE PARALLEL SAFE SECURITY DEFINER SET search_path = ''
AS $$
WITH moves AS (
    SELECT move.position, move.editor_id = last.editor_id AS is_own, store.move_titles(revision.comment) AS titles
    FROM store.edits AS last
    INNER JOIN store.edits AS move ON last.page_id = move.page_id AND move.position <= last.position AND move.is_unchanged
    INNER JOIN store.revisions AS revision ON move.rev_id = revision.rev_id
    INNER JOIN store.revisions AS latest ON last.rev_id = latest.rev_id
    WHERE last.rev_id = move_id AND revision.saved_at > latest.saved_at - interval '1 day'
)

SELECT titles[1] FROM moves
WHERE titles IS NOT NULL AND position > coalesce((SELECT max(position) FROM moves WHERE NOT is_own), 0)
ORDER BY position
LIMIT 1
$$;

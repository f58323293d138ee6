CREATE OR REPLACE VIEW analytics.edit_runs AS
WITH numbered AS (
    SELECT
        edit.rev_id,
        edit.page_id,
        edit.position,
        edit.previous_id,
        revision.saved_at,
        editor.name AS editor,
        page.title AS page_title,
        -- Constant along a run, since both numbers then rise together.
        edit.position - row_number() OVER (
            PARTITION BY editor.name, page.title, edit.page_id ORDER BY edit.position
        ) AS run
    FROM store.edits AS edit
    INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
    INNER JOIN store.editors AS editor ON revision.editor_id = editor.editor_id
    INNER JOIN store.pages AS page ON revision.page_id = page.page_id
)

SELECT
    edit.editor,
    edit.page_title,
    (array_agg(edit.rev_id ORDER BY edit.position))[1] AS first_rev_id,
    (array_agg(edit.rev_id ORDER BY edit.position DESC))[1] AS last_rev_id,
    count(*) AS edits,
    min(edit.saved_at) AS started_at,
    max(edit.saved_at) AS ended_at,
    max(scored.score) AS score,
    coalesce(
        store.deed((array_agg(scored.rev_id ORDER BY scored.score DESC NULLS LAST, edit.position ASC))[1]) || '; ', ''
    )
    || (array_agg(scored.reasons ORDER BY scored.score DESC NULLS LAST, edit.position ASC))[1] AS reasons,
    (SELECT script.url FROM store.wiki_script AS script)
    || '?diff=' || (array_agg(edit.rev_id ORDER BY edit.position DESC))[1]
    || '&oldid=' || (array_agg(coalesce(edit.previous_id, edit.rev_id) ORDER BY edit.position))[1] AS diff_url
FROM numbered AS edit
LEFT JOIN store.current_models AS model ON model.kind = 'edit'
LEFT JOIN store.edit_scores AS scored ON edit.rev_id = scored.rev_id AND model.model_id = scored.model_id
GROUP BY edit.editor, edit.page_title, edit.page_id, edit.run;

COMMENT ON VIEW analytics.edit_runs IS 'Consecutive edits by one editor to one page, read as one.';
COMMENT ON COLUMN analytics.edit_runs.editor IS 'User name or IP address.';
COMMENT ON COLUMN analytics.edit_runs.page_title IS 'The page, with its namespace.';
COMMENT ON COLUMN analytics.edit_runs.first_rev_id IS 'The run''s first revision.';
COMMENT ON COLUMN analytics.edit_runs.last_rev_id IS 'Its last revision.';
COMMENT ON COLUMN analytics.edit_runs.edits IS 'Revisions in the run.';
COMMENT ON COLUMN analytics.edit_runs.started_at IS 'Time of the first.';
COMMENT ON COLUMN analytics.edit_runs.ended_at IS 'Time of the last.';
COMMENT ON COLUMN analytics.edit_runs.score IS
'The highest score in the run, since a harmless edit often covers a harmful one.';
COMMENT ON COLUMN analytics.edit_runs.reasons IS 'The reasons for that score.';
COMMENT ON COLUMN analytics.edit_runs.diff_url IS 'The whole run as one change, on the wiki.';

-- All that is known for and against each editor. wikivandal/models/verdict.py weighs it.
WITH warnings AS (
    SELECT
        account.editor_id,
        max(scored.score) FILTER (WHERE used.kind = 'vandal') AS vandal_score,
        max(scored.score) FILTER (WHERE used.kind = 'spam') AS spam_score,
        max(scored.reasons) FILTER (WHERE used.kind = 'vandal' AND scored.score >= used.threshold) AS as_vandal,
        max(scored.reasons) FILTER (WHERE used.kind = 'spam') AS as_spammer
    FROM store.early_accounts AS account
    INNER JOIN store.account_scores AS scored ON account.editor_id = scored.editor_id
    INNER JOIN used ON scored.model_id = used.model_id
    GROUP BY account.editor_id
),

-- What is usual differs between wikis, so edits are also compared with those of the newcomers whom this one accepted.
yardstick AS (
    SELECT
        records.editor_id,
        count(*) FILTER (WHERE marked.is_accepted) OVER (ORDER BY marked.score DESC) AS accepted_as_bad,
        count(*) FILTER (WHERE marked.is_accepted) OVER () AS accepted_newcomers,
        marked.score
    FROM records
    LEFT JOIN store.regulars AS regular ON records.editor_id = regular.editor_id
    CROSS JOIN LATERAL (
        SELECT
            regular.editor_id IS NULL AND records.accepted > 0 AND records.rejected = 0 AND records.scored > 0
                AS is_accepted,
            -- A rejected edit without a score, such as a move, is as likely bad as not.
            coalesce(records.mean_score, records.charged_share / 2) AS score
    ) AS marked
),

-- So does what a revert says: some wikis revert little but vandalism, and others mostly honest mistakes.
reverted_newcomers AS (
    SELECT
        count(*) AS editors,
        coalesce(sum(records.mean_score), 0) AS scores
    FROM records
    LEFT JOIN store.regulars AS regular ON records.editor_id = regular.editor_id
    LEFT JOIN warnings ON records.editor_id = warnings.editor_id
    WHERE
        regular.editor_id IS NULL AND records.charged_share >= 0.5 AND records.scored > 0
        AND coalesce(warnings.spam_score, 0) < 0.4
)

SELECT
    editor.editor_id,
    editor.kind = 'ip' AS is_address,
    bot.editor_id IS NOT NULL AS is_bot,
    regular.editor_id IS NOT NULL AS is_regular,
    suspect.editor_id IS NOT NULL AS is_suspect,
    coalesce(vote.network_class = 'reliable', FALSE) AS is_reliable,
    reverted_newcomers.editors AS reverted_newcomers,
    reverted_newcomers.scores AS reverted_scores,
    vote.votes_for,
    vote.votes_against,
    coalesce(spans.edits, 0) AS edits,
    spans.last_edit_at,
    date_part('epoch', max(spans.last_edit_at) OVER () - spans.last_edit_at) / 31557600 AS years_since,
    records.rejected,
    records.reverted_as_spam,
    records.reverted_as_vandalism,
    records.reverted_with_reason,
    records.deleted_as_spam,
    records.deleted_as_vandalism,
    records.wiped,
    records.accepted,
    records.standing,
    records.destructive,
    records.scored,
    records.flagged,
    records.top_score,
    cast(yardstick.score AS double precision) AS mean_score,
    yardstick.accepted_as_bad,
    yardstick.accepted_newcomers,
    cast(records.charged_share AS double precision) AS charged_share,
    records.worst_id,
    records.worst_link_id,
    warnings.vandal_score,
    warnings.spam_score,
    warnings.as_vandal,
    warnings.as_spammer,
    member.peer_score,
    coalesce(member.has_proven_peer, FALSE) AS has_proven_peer
FROM store.editors AS editor
CROSS JOIN reverted_newcomers
LEFT JOIN spans ON editor.editor_id = spans.editor_id
LEFT JOIN records ON editor.editor_id = records.editor_id
LEFT JOIN yardstick ON editor.editor_id = yardstick.editor_id
LEFT JOIN warnings ON editor.editor_id = warnings.editor_id
LEFT JOIN store.network_votes AS vote
    ON editor.editor_id = vote.editor_id AND vote.classification_id = :classification_id
LEFT JOIN store.campaign_members AS member
    ON editor.editor_id = member.editor_id AND member.classification_id = :classification_id
LEFT JOIN store.regulars AS regular ON editor.editor_id = regular.editor_id
LEFT JOIN store.suspects AS suspect
    ON editor.editor_id = suspect.editor_id AND suspect.classification_id = :classification_id
LEFT JOIN store.known_bots AS bot ON editor.editor_id = bot.editor_id
WHERE coalesce(spans.editor_id, vote.editor_id, warnings.editor_id) IS NOT NULL;

CREATE OR REPLACE VIEW store.editor_signals AS
SELECT
    classification.classification_id,
    editor.editor_id,
    editor.name,
    editor.kind,
    kept.conduct,
    exists(
        SELECT 1 FROM store.known_bots AS bot
        WHERE bot.editor_id = editor.editor_id
    ) AS is_bot,
    regular.editor_id IS NOT NULL AS is_regular,
    coalesce(vote.network_class = 'reliable', FALSE) AS is_reliable,
    coalesce(vote.votes_for, 0) AS votes_for,
    coalesce(vote.votes_against, 0) AS votes_against,
    suspect.editor_id IS NOT NULL AS is_suspect,
    member.peer_score,
    coalesce(member.has_proven_peer, FALSE) AS has_proven_peer,
    coalesce(member.repeats_spam, FALSE) AS repeats_spam,
    spam.score AS spam_score,
    spam.reasons AS spam_reasons,
    vandal.score AS vandal_score,
    vandal.reasons AS vandal_reasons,
    kept.level,
    coalesce(kept.editor_id, vote.editor_id, spam.editor_id) IS NOT NULL AS is_judged
FROM store.classifications AS classification
LEFT JOIN store.classification_models AS spam_model
    ON classification.classification_id = spam_model.classification_id AND spam_model.kind = 'spam'
LEFT JOIN store.classification_models AS vandal_model
    ON classification.classification_id = vandal_model.classification_id AND vandal_model.kind = 'vandal'
CROSS JOIN store.editors AS editor
LEFT JOIN store.editor_states AS kept ON editor.editor_id = kept.editor_id
LEFT JOIN store.regulars AS regular ON editor.editor_id = regular.editor_id
LEFT JOIN store.network_votes AS vote
    ON classification.classification_id = vote.classification_id AND editor.editor_id = vote.editor_id
LEFT JOIN store.suspects AS suspect
    ON classification.classification_id = suspect.classification_id AND editor.editor_id = suspect.editor_id
LEFT JOIN store.campaign_members AS member
    ON classification.classification_id = member.classification_id AND editor.editor_id = member.editor_id
LEFT JOIN store.account_scores AS spam ON editor.editor_id = spam.editor_id AND spam_model.model_id = spam.model_id
LEFT JOIN store.account_scores AS vandal
    ON editor.editor_id = vandal.editor_id AND vandal_model.model_id = vandal.model_id;

COMMENT ON COLUMN store.editor_signals.classification_id IS 'The classification that weighs them.';
COMMENT ON COLUMN store.editor_signals.editor_id IS 'The editor.';
COMMENT ON COLUMN store.editor_signals.name IS 'User name or IP address.';
COMMENT ON COLUMN store.editor_signals.kind IS 'account, ip, temporary or imported.';
COMMENT ON COLUMN store.editor_signals.conduct IS 'As in editor_states.';
COMMENT ON COLUMN store.editor_signals.is_bot IS 'A known bot.';
COMMENT ON COLUMN store.editor_signals.is_regular IS 'A regular.';
COMMENT ON COLUMN store.editor_signals.is_reliable IS 'In the reliable core.';
COMMENT ON COLUMN store.editor_signals.votes_for IS 'Judges for.';
COMMENT ON COLUMN store.editor_signals.votes_against IS 'Judges against.';
COMMENT ON COLUMN store.editor_signals.is_suspect IS 'A likely or proven spammer.';
COMMENT ON COLUMN store.editor_signals.peer_score IS 'As in campaign_members.';
COMMENT ON COLUMN store.editor_signals.has_proven_peer IS 'Likewise.';
COMMENT ON COLUMN store.editor_signals.repeats_spam IS 'Likewise.';
COMMENT ON COLUMN store.editor_signals.spam_score IS 'By the spam model.';
COMMENT ON COLUMN store.editor_signals.spam_reasons IS 'Its reasons.';
COMMENT ON COLUMN store.editor_signals.vandal_score IS 'By the vandal model.';
COMMENT ON COLUMN store.editor_signals.vandal_reasons IS 'Its reasons.';
COMMENT ON COLUMN store.editor_signals.level IS 'As in editor_states.';
COMMENT ON COLUMN store.editor_signals.is_judged IS 'There is anything to judge the editor by.';

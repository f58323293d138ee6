SELECT
    (SELECT coalesce(nullif(wiki.name, ''), 'A wiki') FROM store.wiki) AS name,
    (SELECT substring(wiki.base_url FROM '//([^/]+)') FROM store.wiki) AS host,
    (SELECT script.page_prefix FROM store.wiki_script AS script) AS page_prefix,
    (SELECT max(revisions.saved_at) FROM store.revisions) AS loaded_until,
    (SELECT max(classifications.published_at) FROM store.classifications) AS classified_at;

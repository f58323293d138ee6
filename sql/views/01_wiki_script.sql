CREATE OR REPLACE VIEW store.wiki_script AS
SELECT
    CASE
        WHEN base_url !~ '^https?://' THEN NULL
        WHEN base_url ~ '/index\.php' THEN substring(base_url FROM '^(.*?/index\.php)')
        -- A page's own address takes ?diff= too, wherever the script lies.
        ELSE substring(base_url FROM '^[^?#]*')
    END AS url
FROM store.wiki;

COMMENT ON COLUMN store.wiki_script.url IS 'An address of the wiki that takes ?diff= and ?title=; NULL if not known.';

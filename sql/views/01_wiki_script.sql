-- Addresses on the wiki, from that of its main page: /index.php/Title, /index.php?title=Title or /wiki/Title.
CREATE OR REPLACE VIEW store.wiki_script AS
SELECT
    -- A page's own address takes ?diff= too, wherever the script lies.
    coalesce(substring(base_url FROM '^(.*?/index\.php)'), substring(base_url FROM '^[^?#]*')) AS url,
    coalesce(
        substring(base_url FROM '^(.*?/index\.php)') || '?title=',
        substring(base_url FROM '^(.*?/wiki/)'),
        substring(base_url FROM '^(.*/)')
    ) AS page_prefix
FROM store.wiki
WHERE base_url ~ '^https?://.*/';

COMMENT ON COLUMN store.wiki_script.url IS 'An address of the wiki that takes ?diff= and ?oldid=.';
COMMENT ON COLUMN store.wiki_script.page_prefix IS 'Followed by a title, the address of that page.';

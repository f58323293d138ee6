-- How foreign a change is to the wiki, and what its page :page_id has accepted before the :position that it would take.
SELECT
    novelty.*,  -- noqa: AM04
    CASE WHEN cast(:domains AS text[]) <> '{}' THEN custom.accepted_links END AS accepted_links,
    CASE WHEN cast(:domains AS text[]) <> '{}' THEN custom.refused_links END AS refused_links
FROM store.novelty(0, to_timestamp(:time), :hosts, :terms, :link_terms, :domains) AS novelty
CROSS JOIN store.custom(:page_id, :position, to_timestamp(:time), :editor_id) AS custom;

SELECT * FROM store.novelty(0, to_timestamp(:time), :hosts, :terms, :link_terms, :domains);  -- noqa: AM04

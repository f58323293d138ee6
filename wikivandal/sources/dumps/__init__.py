"""MediaWiki's XML."""

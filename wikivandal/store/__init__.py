"""PostgreSQL: tables, migrations, bulk loads and the embedded server."""

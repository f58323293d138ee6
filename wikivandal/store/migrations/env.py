"""Alembic's entry point. The caller brings the connection and owns the transaction."""

from alembic import context

from wikivandal.store.schema.tables.base import SCHEMA

context.configure(connection=context.config.attributes["connection"], version_table_schema=SCHEMA)
context.run_migrations()

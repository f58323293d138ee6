"""The embedded PostgreSQL server, and the roles that use it."""

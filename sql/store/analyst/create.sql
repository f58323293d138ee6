-- Without a password, it can log in only where the server trusts the connection, as the embedded one does.
CREATE ROLE :role LOGIN;
ALTER ROLE :role SET search_path = analytics;
ALTER ROLE :role SET default_transaction_read_only = TRUE;

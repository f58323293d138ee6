"""What any step runs on: the settings, the database and the cluster."""

"""Airflow: the operators that the DAGs use, and a launcher for one machine."""

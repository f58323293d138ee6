"""Reading and writing what patrollers see and do."""

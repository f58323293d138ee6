"""A live wiki, through its api.php."""

"""The report and the review page. They read, and show."""

"""What happened in the history of one page. No I/O."""

"""Commands: they parse, call a pipeline step, and show."""

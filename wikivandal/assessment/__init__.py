"""From a change and what is known to scores, a verdict and its reasons. Nothing here reads or writes."""

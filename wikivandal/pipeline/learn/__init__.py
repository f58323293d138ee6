"""Train models and score with them."""

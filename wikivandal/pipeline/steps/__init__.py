"""One module a step of a classification, less those that train and score."""

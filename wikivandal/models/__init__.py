"""Train, calibrate, explain and evaluate. Frames in, models and figures out."""

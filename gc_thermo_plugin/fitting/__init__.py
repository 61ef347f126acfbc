"""The measured table, the training of the fitted models, and their scores."""

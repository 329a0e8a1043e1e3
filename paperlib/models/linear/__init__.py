"""The first-order solution of a model, and how it changes with the parameters."""

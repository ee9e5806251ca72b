"""The pages of a network, beside those that every model has."""

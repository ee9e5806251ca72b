"""Signing in, and each user's own account."""

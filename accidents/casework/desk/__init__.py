"""The first page after signing in: what is open, returned, waiting and overdue."""

"""Long work that runs outside a request."""

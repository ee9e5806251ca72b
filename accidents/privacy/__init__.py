"""Who saw personal details, and erasing one person's."""

"""What every kind of risk model shares: storing, editing, running and showing it."""

"""What the office adds to a report: its own texts, and the counts that others have published."""

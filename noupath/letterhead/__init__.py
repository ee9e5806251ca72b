"""The office's name and emblem, set once for everything that it prints."""

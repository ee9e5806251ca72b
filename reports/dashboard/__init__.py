"""The dashboard: the yearly report's charts for any selection, each leading to its accidents."""

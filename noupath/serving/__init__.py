"""The web server behind `start`, and the worker that it keeps alive."""

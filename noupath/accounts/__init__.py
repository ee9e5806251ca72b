"""Users, offices, roles and signing in."""

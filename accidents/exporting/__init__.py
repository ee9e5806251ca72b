"""Giving the register back as files."""

"""Whether the installation is well, and what to do if it is not."""

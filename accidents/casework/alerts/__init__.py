"""E-mail to chosen people. `services` notes what to tell whom, and the worker runs `sending`."""

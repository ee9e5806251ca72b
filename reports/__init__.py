"""Charts, the dashboard, the yearly report, printable forms and editions."""

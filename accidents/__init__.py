"""The register: accidents, their vessels, people and causes."""

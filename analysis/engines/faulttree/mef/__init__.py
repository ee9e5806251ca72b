"""The Open-PSA Model Exchange Format (MEF), in which fault-tree tools swap models."""

"""An oil spill, on the workbench."""

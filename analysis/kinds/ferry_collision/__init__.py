"""Loss of life on a struck ferry, on the workbench."""

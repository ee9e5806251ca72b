"""Loss of life on a struck ferry, after Montewka and others. Start at `solving.solve`."""

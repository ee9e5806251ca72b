"""What an accident costs: lives on a struck ferry, and oil in the water."""

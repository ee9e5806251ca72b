"""The mathematics, in plain Python and NumPy. Nothing here imports Django or an app."""

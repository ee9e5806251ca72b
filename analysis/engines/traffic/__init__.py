"""Ship traffic: collision frequency, sinking over a structure, and AIS records.

Inputs and results (`ships`, `waterway`, `structure`, `ais.survey`) load no NumPy, so that every
page may import them. The mathematics is in `collisions`, `sinking` and `ais.counting`.
"""

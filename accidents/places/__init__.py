"""The gazetteer, and reading places and routes from what people write. See docs/places.md."""

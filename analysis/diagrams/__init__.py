"""Models drawn as `analysis.blocks.Drawing`."""

"""The accident report form on paper, laid out as Appendix B of Quraishi (2019)."""

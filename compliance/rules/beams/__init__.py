"""The rules for broadcasting-satellite beams: Appendix 30 of the Radio Regulations, and planning advice."""

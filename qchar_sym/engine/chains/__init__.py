"""The states and the exact matrices of a spin chain."""

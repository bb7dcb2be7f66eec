"""Memory and time, as the user meets them."""

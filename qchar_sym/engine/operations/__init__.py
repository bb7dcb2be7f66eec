"""What papers do with a q-character by hand: screen it, restrict it, and multiply it with t."""

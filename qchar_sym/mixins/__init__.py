"""What every result can do: compare by value, show itself, and answer a misspelt name."""

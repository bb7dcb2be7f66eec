"""What all algebras share, what all modules share, and how each says what an answer rests on."""

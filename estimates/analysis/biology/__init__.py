"""What the samples say of the fish: age, length, spawning, fecundity, and counts of live fish."""

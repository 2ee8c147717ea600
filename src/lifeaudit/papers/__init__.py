"""What papers printed, and the data that they used."""

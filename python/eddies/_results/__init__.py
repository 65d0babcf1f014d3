"""What searches and percolation return: partitions, covers, and what is said about them."""

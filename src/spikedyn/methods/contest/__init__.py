"""The contest: the same data, budget and cap on size for every method, and no cheating."""

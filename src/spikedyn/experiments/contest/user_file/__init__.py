"""The contest on a user's own file, which ``spikedyn benchmark`` runs."""

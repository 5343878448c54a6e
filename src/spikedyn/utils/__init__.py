"""What every layer uses: argument checks, safe writes, lazy exports and the paths."""

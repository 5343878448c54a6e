"""The Delay Network without neurons: its window, bases and paths (Figures 6.2-6.5, 6.7)."""

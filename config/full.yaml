# As published throughout: no reductions.

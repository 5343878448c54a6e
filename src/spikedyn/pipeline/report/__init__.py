"""How results are shown: the HTML report, the docs' summary and the command line's tables."""

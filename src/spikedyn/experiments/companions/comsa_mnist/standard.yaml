paper_recipe: {run: false} # a few epochs cannot tell the two recipes apart

# Published sizes, less the few that would not fit in an hour on two cores.

"""Ten methods and your own, on equal terms: delay, autocorrelation, Mackey-Glass, NARMA-10."""

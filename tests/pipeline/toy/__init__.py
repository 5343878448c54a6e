"""An experiment that takes no time, for the tests to drop into a copy of the project."""

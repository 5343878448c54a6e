"""The example in nengolib's documentation of RollingWindow."""

"""Compiled code that makes the emulator faster. It changes no bit of any result."""

"""Building a flasher, flashing, and error bars."""

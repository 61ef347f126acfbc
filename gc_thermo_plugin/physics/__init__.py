"""Units, and equations that know nothing of molecules."""

"""Pictures, and a method's working laid out for people."""

"""What an identifier stands for, and the values that users give with it."""

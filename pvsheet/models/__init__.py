"""Plain NumPy functions. Leading axes are cases; nothing here reads files or addresses users."""

"""Orders trains over shared resources for the least delay. It knows nothing of railways."""

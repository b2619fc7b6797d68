"""The async shell that runs districts between posts, store and screens."""

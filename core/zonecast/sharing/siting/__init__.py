"""The same in every cell of an area, and the search for its best places."""

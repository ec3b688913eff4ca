"""`Constraints`: the class, its rows and views, a conflict, and the store that can undo edits."""

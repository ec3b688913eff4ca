"""`Constraints`: the class, one constraint and its messages, and the store that can undo edits."""

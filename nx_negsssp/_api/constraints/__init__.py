"""`Constraints`: the class, one constraint, a conflict, and the store that can undo edits."""

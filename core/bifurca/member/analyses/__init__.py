"""Each analysis of a member, as far as the result that a user sees."""

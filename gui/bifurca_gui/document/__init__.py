"""The open model: its edits, selection and results."""

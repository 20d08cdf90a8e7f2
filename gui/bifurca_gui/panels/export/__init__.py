"""The dialogs that export figures, data and reports."""

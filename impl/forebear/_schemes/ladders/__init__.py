"""The schemes that allow only a ladder of lengths. They share one marker."""

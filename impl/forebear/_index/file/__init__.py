"""The saved file: its columns, its metadata and its two file types."""

"""What is asked of an index: ids, paths, joins and SQL."""

"""Where containers and shapes meet: a table of Arrow columns, and what its titles and values say."""

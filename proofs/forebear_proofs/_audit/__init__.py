"""The audit: `claims` needs evidence, `runner` gathers it, `report` judges it, `page` and `summary` show it."""

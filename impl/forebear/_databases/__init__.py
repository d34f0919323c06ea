"""`forebear sync`: keeps labels in a table of a database, under two views that list every ancestor and descendant.

connecting    opens the database that the command line names, and keeps its password out of messages
request       the arguments, checked
syncing       runs the steps below in one transaction
naming        finds the table, and names what is added beside it
settings      what is remembered from one sync to the next
parents       turns a table's ids and parents into a forest
own_table     plans the labels of a table of the user's
copied_table  plans how a table becomes equal to an index
plan          the columns and rows to change, and changing them
additions     the settings' table, the tiers, the B-tree and the views: which are due, and making them
views         the SQL of the two views
engines       all that differs between PostgreSQL, SQLite and DuckDB
"""

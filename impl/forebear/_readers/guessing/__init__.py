"""The one room in which anything is guessed."""

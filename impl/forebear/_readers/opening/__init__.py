"""Opening files: which ones a folder stands for, their compression and their encoding."""

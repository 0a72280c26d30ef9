"""For each field, NAME.py has its READERS, NAME.txt their packages, and NAME.tsv the sources of its files."""

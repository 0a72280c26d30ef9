"""The gallery beside the usual reader of each format. tools/compare runs it."""

"""The neutral forms, which say what a file or an object holds and not what it means."""

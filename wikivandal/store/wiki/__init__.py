"""Reading and writing our copy of the wiki, and what was learnt from it."""

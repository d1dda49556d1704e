"""`tk grade`: an assignment and submissions go in, and marks, pages and a table come out."""

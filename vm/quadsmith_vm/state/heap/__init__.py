"""The heap that all engines share. In go requests for objects; out come references and views.

`arena.py` has the algorithms, `heap.py` decides when to run them, and `views.py` shows the objects
to built-ins and to people.
"""

"""What a line most likely means, given what the dialogue expects, where the grammar cannot read it whole.

`expectations.py` picks the module for the open question. Each module's `guess` gives a `Guess`, a `Rejection`, or
`None` if the grammar's reading is to be taken.
"""

"""Members in, rows out.

`schedule` says what each member is. `forces` (an analysis program's table) and `girders` (a moving
vehicle) each give stations and states. `sections` turns those into rows for the models.
"""

"""A vehicle on a line girder as a source of forces: influence lines, stations and states."""

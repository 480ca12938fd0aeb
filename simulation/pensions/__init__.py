"""The rules of pension schemes. Each scheme has a folder, whose formula serves given people and projections alike.

Nothing here imports the projection. It is the projection that calls a scheme, through `Scheme` in scheme.py.
"""

"""The ship as closed surfaces of triangles, and her hydrostatics, intact and flooded.

x runs forward, y to starboard and z up from the baseline; lengths are in metres. Heel is positive
to starboard and trim by the bow. Heels are in degrees, except inside ``body``.
"""

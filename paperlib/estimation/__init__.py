"""From a user's DataFrame to responses or a multiplier, by any method in `methods/`, in one call.

`--help` reads the registry. So the methods, and all that they import at the top, load neither
NumPy nor pandas: an estimator is imported inside the function that uses it.
"""

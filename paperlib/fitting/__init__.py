"""Fitting a structural model to data: by matching responses, or by simulated moments."""

"""The reduced-form vector autoregression: its estimate, its dynamics and its bootstraps."""

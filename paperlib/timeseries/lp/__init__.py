"""Local projections: responses, and multipliers estimated in one step."""

"""What every other part uses: errors, checks, limits, seeds, files and parallel work."""

"""What every layer uses: errors, warnings, progress, parallel pieces and compiled kernels."""

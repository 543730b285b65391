"""The researcher's workbench, one module per tab."""

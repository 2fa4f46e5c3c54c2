"""What the Snakefile and the figure scripts in analysis/ share."""

# Snakemake reads this by itself. Its default scheduler solves a linear program before every job.
scheduler: greedy

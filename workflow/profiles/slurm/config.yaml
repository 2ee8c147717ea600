# snakemake --profile workflow/profiles/slurm --config scale=paper
# Add your site's slurm_partition and slurm_account under default-resources.
executor: slurm
jobs: 200
latency-wait: 60
rerun-incomplete: true
# squeue works on every cluster; sacct, the plugin's first choice, needs accounting.
slurm-status-command: squeue
default-resources:
  mem_mb: 1500
  runtime: 30

version: 1
rules:
  Queue workers:
    workloads:
      "{queue}":
        completions: jobs_done_total
        timeSpent: job_seconds_total

"""The four stages. Each module has `execute(job, record)`, which returns its files' writers."""

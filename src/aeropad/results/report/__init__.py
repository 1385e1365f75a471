"""Self-contained HTML pages. Each page module turns results into a `page.Page`."""

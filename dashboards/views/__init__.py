"""One script a page. The router runs them."""

"""Text on the page: formulae, terms that explain themselves, and the lab's verdict."""

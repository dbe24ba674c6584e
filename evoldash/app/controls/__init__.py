"""Widgets that change the settings, and the drawer that holds them."""

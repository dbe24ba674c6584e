"""Measurements made with the engine, as frozen results that the plots draw."""

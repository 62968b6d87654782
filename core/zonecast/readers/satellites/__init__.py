"""Orbital elements, and the traffic that satellites carry."""

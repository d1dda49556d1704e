"""Quads, their verifier and the engines that run them.

This package is internal. Programs and plugins use the names that `quadsmith` exports.
"""

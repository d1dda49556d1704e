"""The conformance suite: case files, and the pytest plugin that runs them.

The case format, the plugin's options and `tk conform` are public; these modules are not.
"""

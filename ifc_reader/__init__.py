"""Reads an IFC file into plain immutable data. It knows the exporters' habits, and no design code."""

from ifc_reader.plugin_paths import allow_any_plugin_path

allow_any_plugin_path()

title: "Settings"
tooltip: >-
  State the design code, annex, materials, loads and forces. The first use makes the files from this model.
context: doc-project
min_revit_version: 2022

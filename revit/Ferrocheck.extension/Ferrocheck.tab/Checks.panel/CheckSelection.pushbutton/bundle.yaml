title: "Check\nselection"
tooltip: >-
  List the results of the selected elements and their bars. The whole model is analysed,
  but nothing in it is changed or borrowed.
context: doc-project
min_revit_version: 2022

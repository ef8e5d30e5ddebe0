"""What the Revit extension says of the model beside its export, and how the two compare."""

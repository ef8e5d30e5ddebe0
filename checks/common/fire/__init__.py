"""Fire resistance from sizes and axis distances: the inputs that all codes share."""

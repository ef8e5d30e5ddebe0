# The CheckSelection button. Its title and tooltip are in bundle.yaml.
from ferrocheck_revit import buttons

buttons.press(buttons.check_selection)

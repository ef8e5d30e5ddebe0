layout:
  - Check
  - CheckSelection
  - Show
  - Select
  - Report
  - "-----"
  - Settings
  - Clear
  - SelfTest

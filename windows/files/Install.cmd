@echo off
rem Puts the Ferrocheck tab into Revit. The checker itself stays in this folder.
if not exist "%~dp0python\python.exe" (
    echo Unpack the whole zip first: right-click it and choose Extract All. Then double-click Install there.
    pause
    exit /b 2
)
"%~dp0python\python.exe" -m ferrocheck revit install
set outcome=%errorlevel%
if %outcome% == 0 echo Keep this folder where it is. If you move it, double-click Install again.
pause
exit /b %outcome%

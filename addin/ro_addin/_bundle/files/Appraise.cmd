@echo off
setlocal
title Real options
if not exist "%~dp0python\python.exe" (
    echo Unpack the zip first: right-click it, choose Extract All, and use the new folder.
    pause
    exit 2
)
"%~dp0python\python.exe" -m ro_addin._bundle.drop %*
set result=%errorlevel%
pause
rem Not exit /b, after which Windows would run whatever follows an ampersand in the dropped name.
exit %result%

@echo off
setlocal
title Real options
if not exist "%~dp0python\python.exe" (
    echo Unpack the zip first: right-click it, choose Extract All, and use the new folder.
    pause
    exit /b 2
)
echo Installing. The first time, this can take a few minutes.
"%~dp0python\python.exe" -m ro_addin install
set refused=%errorlevel%
echo.
"%~dp0python\python.exe" -m ro_addin doctor
set problems=%errorlevel%
echo.
if not %refused%==0 echo AN ADD-IN WAS NOT INSTALLED. The first lines above say why.
echo The templates are in the folder Templates. To appraise a survey, drop it on Appraise.cmd.
echo Keep this whole folder where it is. If you move it, double-click Install.cmd again.
pause
if not %refused%==0 exit /b %refused%
exit /b %problems%

@"%~dp0python\python.exe" -m ro_addin %*

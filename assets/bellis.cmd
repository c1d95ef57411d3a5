@echo off
rem The command line of the installed app. A prompt waits for a batch file, but not for a program with windows.
rem Without the two dashes, Electron ends in silence if any argument follows an address.
"%~dp0..\Bellis.exe" -- %*

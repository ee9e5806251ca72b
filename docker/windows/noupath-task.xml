<?xml version="1.0"?>
<!-- schtasks /create /tn Noupath /xml noupath-task.xml. Its own defaults would end the site after
     72 hours, and whenever the computer runs on its battery. -->
<Task version="1.2" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <Triggers>
    <LogonTrigger><Enabled>true</Enabled></LogonTrigger>
  </Triggers>
  <Settings>
    <MultipleInstancesPolicy>IgnoreNew</MultipleInstancesPolicy>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <StartWhenAvailable>true</StartWhenAvailable>
    <ExecutionTimeLimit>PT0S</ExecutionTimeLimit>
    <RestartOnFailure><Interval>PT1M</Interval><Count>10</Count></RestartOnFailure>
  </Settings>
  <Actions>
    <Exec>
      <Command>%USERPROFILE%\noupath\Scripts\noupath.exe</Command>
      <Arguments>start --no-administrator</Arguments>
    </Exec>
  </Actions>
</Task>

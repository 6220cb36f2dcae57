<?xml version="1.0" encoding="UTF-8"?>
<!-- PICS: what the application server claims to do. The answers select the cases; `mwispec list` shows how.
     Answer each item with yes, no or n/a. The meanings of the 4.x items are inferred from TS 102 891-2. -->
<pics version="1">
  <!-- As the reports are to name it. -->
  <implementation name="Example AS" version="1.0" supplier="Example Ltd"/>

  <!-- The implementation is a UE. -->
  <item id="4.5.1/1" support="no"/>
  <!-- The implementation is an AS. -->
  <item id="4.5.1/2" support="yes"/>

  <!-- The AS sends a Message-Account line (3/1 in Q.4010.2). -->
  <item id="4.7.1/1" support="yes"/>
  <!-- The AS sends summary lines, such as "Voice-Message: 2/8" (3/2). -->
  <item id="4.7.1/2" support="yes"/>
  <!-- The AS describes new messages in header blocks, such as From and Subject (3/3). -->
  <item id="4.7.1/3" support="yes"/>
  <!-- The AS sends urgent counts, such as the "(1/0)" in "Voice-Message: 2/8 (1/0)". -->
  <item id="4.7.1/4" support="yes"/>
</pics>

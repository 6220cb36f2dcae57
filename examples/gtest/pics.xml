<?xml version="1.0" encoding="UTF-8"?>
<pics version="1">
  <implementation name="Toy voicemail server" version="1.0" supplier="Example Ltd"/>
  <item id="4.5.1/1" support="no"/>   <!-- a UE -->
  <item id="4.5.1/2" support="yes"/>  <!-- an AS -->
  <item id="4.7.1/1" support="no"/>   <!-- sends Message-Account -->
  <item id="4.7.1/2" support="yes"/>  <!-- sends summary lines -->
  <item id="4.7.1/3" support="no"/>   <!-- sends message headers -->
  <item id="4.7.1/4" support="no"/>   <!-- sends urgent counts -->
</pics>

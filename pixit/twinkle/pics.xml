<?xml version="1.0" encoding="UTF-8"?>
<pics version="1">
  <implementation name="Twinkle" version="1.10.2" supplier="The Twinkle project"/>
  <item id="4.5.1/1" support="yes"/>
  <item id="4.5.1/2" support="no"/>
  <!-- It subscribes to the mailbox that its profile names. -->
  <item id="4.6.1/1" support="yes"/>
</pics>

<?xml version="1.0" encoding="UTF-8"?>
<pics version="1">
  <implementation name="baresip" version="1.0.0" supplier="The baresip project"/>
  <item id="4.5.1/1" support="yes"/>
  <item id="4.5.1/2" support="no"/>
  <!-- It always subscribes to its own identity. -->
  <item id="4.6.1/1" support="no"/>
</pics>

<?xml version="1.0" encoding="UTF-8"?>
<pics version="1">
  <implementation name="Kamailio presence_mwi" version="5.6" supplier="The Kamailio project"/>
  <item id="4.5.1/1" support="no"/>
  <item id="4.5.1/2" support="yes"/>
  <!-- Kamailio relays the published body as it is, so it sends every optional part. -->
  <item id="4.7.1/1" support="yes"/>
  <item id="4.7.1/2" support="yes"/>
  <item id="4.7.1/3" support="yes"/>
  <item id="4.7.1/4" support="yes"/>
</pics>

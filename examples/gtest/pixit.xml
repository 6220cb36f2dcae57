<?xml version="1.0" encoding="UTF-8"?>
<pixit version="1">
  <!-- The fixture supplies the port and the upper tester. -->
  <iut host="127.0.0.1" transport="udp"/>
  <subscriber identity="sip:alice@home1.net"/>
  <mailbox classes="voice-message fax-message"/>
  <timers silence="500ms" settle="100ms" short-expires="1s" expiry-grace="1s"/>
</pixit>

<?xml version="1.0" encoding="UTF-8"?>
<pixit version="1">
  <iut host="127.0.0.1" port="15060" transport="udp" interface="isc"/>
  <subscriber count="38" identity="sip:user{n}@home1.net"/>
  <mailbox classes="voice-message video-message fax-message pager-message multimedia-message text-message none"/>
  <upper-tester driver="publish"/>
  <timers short-expires="2s" expiry-grace="2s" silence="2s" settle="200ms"/>
</pixit>

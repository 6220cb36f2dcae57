<?xml version="1.0" encoding="UTF-8"?>
<pixit version="1">
  <iut transport="udp"/>
  <tester host="127.0.0.1" port="0"/>
  <!-- Sixteen phones. "secret" is the password that the reference UE has unless it is given another. -->
  <subscriber count="16" identity="sip:user{n}@home1.net" account="sip:mailbox{n}@home1.net" password="secret"/>
  <upper-tester driver="command" program="./upper-tester.sh"/>
  <!-- The phone is quick, and tries again after a second. -->
  <timers response="4s" silence="1s" settle="100ms" short-expires="2s" retry="3s" action="5s" register-delay="50ms"/>
</pixit>

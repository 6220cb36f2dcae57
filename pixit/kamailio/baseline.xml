<?xml version="1.0" encoding="UTF-8"?>
<!-- Where Kamailio 5.6.3, with the kamailio.cfg of this folder, fails the extended suite. -->
<baseline version="1">
  <known-failure suite="extended" id="MWI_XN_005" rule="notify.content-type"
                 reason="The presence module sends the summary whatever the SUBSCRIBE accepts"/>
  <known-failure suite="extended" id="MWI_XN_006" rule="summary.disclosed"
                 reason="This configuration makes no authorisation check, so any identity can read any mailbox"/>
  <known-failure suite="extended" id="MWI_XN_008" rule="notify.after-failure"
                 reason="The presence module does not follow a 302 to NOTIFY, but keeps the subscription"/>
  <known-failure suite="extended" id="MWI_XN_016" rule="subscribe.accepted"
                 reason="The presence module takes an Event with an id for another package, and answers 489"/>
</baseline>

<?xml version="1.0" encoding="UTF-8"?>
<pics version="1">
  <implementation name="Reference UE" supplier="mwispec"/>
  <item id="4.5.1/1" support="yes"/>
  <item id="4.5.1/2" support="no"/>
  <item id="4.6.1/1" support="yes"/>
  <!-- GIBA, GRUU and NR, as upper-tester.sh starts the phone. -->
  <item id="A.6a/1" support="yes"/>
  <item id="A.4/53" support="yes"/>
  <item id="A.18/5" support="yes"/>
</pics>

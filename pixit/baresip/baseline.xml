<?xml version="1.0" encoding="UTF-8"?>
<!-- The failures of baresip 1.0.0 on all suites, over UDP and TCP. -->
<baseline version="1">
  <known-failure suite="etsi" id="MWI_U01_004" rule="ue.new-call-id" reason="It tries again after 60 s in the dialog that has expired"/>
  <known-failure suite="3gpp" id="TC_8_30" rule="tgpp.route" reason="It ignores Service-Route"/>
  <known-failure suite="3gpp" id="TC_8_30" rule="ue.reg-subscribe" reason="It has no reg event package"/>
  <known-failure suite="extended" id="MWI_XU_002" variant="489" rule="ue.forbidden-retry" reason="It subscribes again after each re-REGISTER"/>
  <known-failure suite="extended" id="MWI_XU_002" variant="405" rule="ue.forbidden-retry" reason="It subscribes again after each re-REGISTER"/>
</baseline>

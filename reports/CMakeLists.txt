mwispec_library(reports mwispec_result pugixml::pugixml nlohmann_json::nlohmann_json OpenSSL::Crypto)
mwispec_embed(mwispec_reports mwispec::reports::html::page_style ${CMAKE_CURRENT_SOURCE_DIR}/html/page.css)
mwispec_embed(mwispec_reports mwispec::reports::html::page_script ${CMAKE_CURRENT_SOURCE_DIR}/html/page.js)

mwispec_library(config mwispec_result mwispec_sip)
target_link_libraries(mwispec_config PRIVATE pugixml::pugixml OpenSSL::Crypto)
mwispec_embed(mwispec_config mwispec::config::built_in_selection ${PROJECT_SOURCE_DIR}/pics/selection.xml)

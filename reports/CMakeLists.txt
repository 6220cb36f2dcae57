mwispec_library(reports mwispec_result pugixml::pugixml nlohmann_json::nlohmann_json OpenSSL::Crypto)

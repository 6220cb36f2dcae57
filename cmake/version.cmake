# Writes OUTPUT, which defines version() and commit(), unless it is already up to date.
if(EXISTS ${SOURCE_DIR}/.git)
  execute_process(COMMAND git describe --always --dirty --abbrev=12 --exclude=* WORKING_DIRECTORY ${SOURCE_DIR}
                  OUTPUT_VARIABLE COMMIT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(NOT COMMIT)
  set(COMMIT unknown)
endif()
file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
#include "harness/base/version.hpp"

std::string_view mwispec::version() { return "@VERSION@"; }
std::string_view mwispec::commit() { return "@COMMIT@"; }
]])

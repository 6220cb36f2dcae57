mwispec_test(matrix mwispec_testpurposes mwispec_reports mwispec_reference_as_driver
             $<TARGET_NAME_IF_EXISTS:mwispec_reference_ue> $<TARGET_NAME_IF_EXISTS:mwispec_reference_ue_driver>)
file(GLOB ue_side CONFIGURE_DEPENDS ue_side.cpp)
if(ue_side)
  target_compile_definitions(matrix_tests PRIVATE MWISPEC_MATRIX_HAS_UE)
endif()

foreach(part common as as_driver ue ue_driver)
  add_subdirectory(${part})
endforeach()
